using Biosweep.Studies.Text;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace Biosweep.Reports.Plots;

/// <summary>Every point of a figure as a table. It is read from what was drawn, so the two cannot disagree.</summary>
internal static class PlottedPoints
{
    public static FlatTable<Point> Of(IEnumerable<PanelGrid> grids)
    {
        var table = new FlatTable<Point>(grids
            .SelectMany(grid => grid.Panels.SelectMany(panel => panel.Elements.Select(element => ShapeOf(grid, panel, element))))
            .SelectMany((shape, number) => shape.Select(point => point with { Shape = number + 1 })));
        table.Text("panel", point => point.Panel.Title);
        table.Text("series", point => point.Series);
        table.Whole("shape", point => point.Shape);
        table.Text("mark", point => point.Mark);
        table.Text("x_axis", point => point.Panel.X.Title);
        table.Number("x", point => point.At.X);
        table.Text("x_name", point => point.Panel.X.NameAt(point.At.X));
        table.Text("y_axis", point => point.Panel.Y.Title);
        table.Number("y", point => point.At.Y);
        table.Text("y_name", point => point.Panel.Y.NameAt(point.At.Y));
        return table;
    }

    private static IEnumerable<Point> ShapeOf(PanelGrid grid, Panel panel, PlotElement element)
    {
        return element switch
        {
            LineSeries line => line.Points.Select(at => new Point(panel, Named(line.Color, line.LineStyle), "line", at)),
            ScatterSeries marks => marks.Points.Select(at =>
                new Point(panel, Named(marks.MarkerFill, marks.MarkerType), "point", new(at.X, at.Y))),
            PolygonAnnotation band => band.Points.Select(at => new Point(panel, Named(band.Fill, null), "area", at)),
            TextAnnotation text => [new(panel, text.Text?.Replace('\n', ' '), "text", text.TextPosition)],
            BoxPlotSeries boxes => boxes.Items.SelectMany(box => new (string Mark, double Y)[]
            {
                ("p5", box.LowerWhisker), ("p25", box.BoxBottom), ("median", box.Median), ("p75", box.BoxTop),
                ("p95", box.UpperWhisker),
            }.Select(part => new Point(panel, Named(boxes.Stroke, null), part.Mark, new(box.X, part.Y)))),
            _ => throw new NotSupportedException($"The points of a {element.GetType().Name} cannot be listed."),
        };

        // As a reader finds it in the legend: by colour, and among keys of one colour by dash or marker.
        string? Named(OxyColor colour, Enum? style) => grid.Keys
            .Where(key => OxyColor.FromAColor(colour.A, key.Pen.Colour) == colour)
            .OrderByDescending(key => key.Pen.Dash.Equals(style) || key.Pen.Marker.Equals(style))
            .FirstOrDefault()?.Label;
    }

    /// <summary>A point of a line, an outline or a set of marks. Those of one shape have its number.</summary>
    public sealed record Point(Panel Panel, string? Series, string Mark, DataPoint At, int Shape = 0);
}
