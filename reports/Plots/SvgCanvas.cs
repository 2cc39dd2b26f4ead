using System.Globalization;
using System.Net;
using System.Text;
using System.Xml;
using OxyPlot;

namespace Biosweep.Reports.Plots;

/// <summary>
/// Takes what OxyPlot draws as SVG that can share a page. OxyPlot's own exporter repeats its ids in every figure and writes
/// inline styles, which the page's security policy forbids. This writes only attributes, which a style sheet can recolour, and
/// joins successive shapes of one style into one path. Nothing is clipped, so axes must cover their data.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private readonly StringBuilder _svg = new();
    private string? _openStyle;

    /// <summary>A whole document, with a title for screen readers.</summary>
    public string Finish(double width, double height, string title)
    {
        ClosePath();
        return Sentence.Of($"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width:0} {height:0}\" ")
            + Sentence.Of($"width=\"{width:0}\" height=\"{height:0}\" font-size=\"{Lettering.Size}\" ")
            + "font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\" "
            + $"role=\"img\" aria-label=\"{Escape(title)}\">{_svg}</svg>";
    }

    /// <summary>Writes one line of text, from its upper left corner.</summary>
    public void Write(double x, double y, string text, OxyColor colour, double size, double weight = FontWeights.Normal) =>
        DrawText(new(x, y), text, colour, null, size, weight, 0, HorizontalAlignment.Left, VerticalAlignment.Top, null);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin)
    {
        if (stroke.IsVisible() && thickness > 0)
        {
            OpenPath($" fill=\"none\"{Stroke(stroke, thickness, dashArray)}");
            Trace(points);
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin)
    {
        var style = Paint("fill", fill) + Stroke(stroke, thickness, dashArray);
        if (style != Paint("fill", OxyColors.Undefined))
        {
            OpenPath(style);
            Trace(points);
            _svg.Append('z');
        }
    }

    /// <summary>Draws a filled circle as a round-capped line of no length, the fewest bytes for a cloud of points.</summary>
    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        OpenPath($" stroke-linecap=\"round\"{Stroke(fill, Math.Round(rect.Width, 1), null)}");
        _svg.Append(CultureInfo.InvariantCulture, $"M{Tenth(rect.Center.X)} {Tenth(rect.Center.Y)}h0");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        ClosePath();
        var style = Paint("fill", fill)
            + (fontSize == Lettering.Size ? "" : Sentence.Of($" font-size=\"{fontSize}\""))
            + (fontWeight >= FontWeights.Bold ? " font-weight=\"bold\"" : "")
            + (rotation == 0 ? "" : Sentence.Of($" transform=\"rotate({rotation} {Tenth(p.X)} {Tenth(p.Y)})\""))
            + horizontalAlignment switch
            {
                HorizontalAlignment.Center => " text-anchor=\"middle\"",
                HorizontalAlignment.Right => " text-anchor=\"end\"",
                _ => "",
            };

        // Baselines are placed by hand, since drawing programs disagree on dominant-baseline.
        var (lines, height) = (text.Split('\n'), fontSize * Lettering.LineHeight);
        var y = p.Y - (lines.Length * height * Above(verticalAlignment)) + (0.95 * fontSize);
        foreach (var line in lines)
        {
            _svg.Append(CultureInfo.InvariantCulture, $"<text x=\"{Tenth(p.X)}\" y=\"{Tenth(y)}\"{style}>{Escape(line)}</text>");
            y += height;
        }
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight)
    {
        var lines = text?.Split('\n');
        return lines is null or [""]
            ? OxySize.Empty
            : new(lines.Max(line => Lettering.Width(line, fontSize)), lines.Length * fontSize * Lettering.LineHeight);
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
    }

    protected override void ResetClip()
    {
    }

    private static double Above(VerticalAlignment alignment) =>
        alignment switch { VerticalAlignment.Top => 0, VerticalAlignment.Middle => 0.5, _ => 1 };

    private static double Tenth(double value) => Math.Round(value, 1);

    private static string Escape(string text) => WebUtility.HtmlEncode(string.Concat(
        text.Replace(Lettering.Break, "", StringComparison.Ordinal).Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c))));

    private static string Paint(string role, OxyColor colour) => colour.IsInvisible()
        ? $" {role}=\"none\""
        : $" {role}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\""
            + (colour.A == 255 ? "" : Sentence.Of($" {role}-opacity=\"{colour.A / 255.0:0.##}\""));

    private static string Stroke(OxyColor colour, double thickness, double[]? dashes)
    {
        var width = thickness == 1 ? "" : Sentence.Of($" stroke-width=\"{thickness}\"");
        var lengths = dashes?.Select(dash => Lettering.Number(dash * thickness * 1.5));
        var pattern = lengths is null ? "" : $" stroke-dasharray=\"{string.Join(' ', lengths)}\"";
        return colour.IsInvisible() || thickness <= 0 ? "" : Paint("stroke", colour) + width + pattern;
    }

    private void Trace(IList<ScreenPoint> points)
    {
        for (var i = 0; i < points.Count; i++)
        {
            _svg.Append(CultureInfo.InvariantCulture, $"{(i == 0 ? 'M' : ' ')}{Tenth(points[i].X)} {Tenth(points[i].Y)}");
        }
    }

    private void OpenPath(string style)
    {
        if (style != _openStyle)
        {
            ClosePath();
            _svg.Append("<path").Append(_openStyle = style).Append(" d=\"");
        }
    }

    private void ClosePath()
    {
        _svg.Append(_openStyle is null ? "" : "\"/>");
        _openStyle = null;
    }
}
