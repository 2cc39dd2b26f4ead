using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Biosweep.Reports.Plots;

/// <summary>One pair of axes and its marks, in the report's style. Later marks lie over earlier ones.</summary>
internal sealed class Panel(string title, Scale x, Scale y)
{
    private const double LongestName = 200;
    private const double LongestSlantedName = 115;

    private readonly PlotModel _model = new()
    {
        Padding = new(0),
        PlotAreaBorderThickness = new(0),
        TextColor = Palette.Ink,
    };

    public string Title => title;

    public Scale X => x;

    public Scale Y => y;

    /// <summary>Everything that was added, for <see cref="PlottedPoints"/>.</summary>
    public IEnumerable<PlotElement> Elements => _model.Annotations.Concat<PlotElement>(_model.Series);

    /// <summary>A quieter line under the title.</summary>
    public string Subtitle { get; init; } = "";

    /// <summary>Whether faint lines lead the eye to the ticks.</summary>
    public bool Ruled { get; init; } = true;

    public Panel Line(IEnumerable<DataPoint> points, Pen pen)
    {
        var line = new LineSeries
        {
            Color = pen.Colour,
            StrokeThickness = pen.Width,
            LineStyle = pen.Dash,
            MarkerType = pen.Marker,
            MarkerFill = pen.Colour,
            MarkerSize = pen.MarkerSize(3.2),
            MinimumSegmentLength = 0.5,
        };
        line.Points.AddRange(points);
        return Add(line);
    }

    public Panel Segment(double x0, double y0, double x1, double y1, Pen pen) => Line([new(x0, y0), new(x1, y1)], pen.Unmarked);

    public Panel Marks(IEnumerable<DataPoint> points, Pen pen, double radius = 3.6)
    {
        var marks = new ScatterSeries
        {
            MarkerType = pen.Marker,
            MarkerFill = pen.Colour,
            MarkerSize = pen.MarkerSize(radius),
            MarkerStrokeThickness = 0,
        };
        marks.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return Add(marks);
    }

    /// <summary>Shades between two curves.</summary>
    public Panel Band(IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper, OxyColor fill)
    {
        var band = new PolygonAnnotation
        {
            Fill = fill,
            StrokeThickness = 0,
            Layer = AnnotationLayer.BelowSeries,
            MinimumSegmentLength = 0.5,
        };
        band.Points.AddRange(lower.Concat(upper.Reverse()));
        _model.Annotations.Add(band);
        return this;
    }

    public Panel Rectangle(double x0, double y0, double x1, double y1, OxyColor fill) =>
        Band([new(x0, y0), new(x1, y0)], [new(x0, y1), new(x1, y1)], fill);

    public Panel Boxes(IEnumerable<BoxPlotItem> boxes, double width, Pen pen) => Add(new BoxPlotSeries
    {
        Items = [.. boxes],
        BoxWidth = width,
        Fill = pen.Tint(0.35),
        Stroke = pen.Colour,
        MedianThickness = 2,
        WhiskerWidth = 0,
    });

    public Panel Text(double atX, double atY, string text, OxyColor colour)
    {
        _model.Annotations.Add(new TextAnnotation
        {
            Text = text,
            TextPosition = new(atX, atY),
            TextColor = colour,
            FontSize = Lettering.Small,
            StrokeThickness = 0,
            Padding = new(0),
            TextHorizontalAlignment = HorizontalAlignment.Center,
            TextVerticalAlignment = VerticalAlignment.Middle,
        });
        return this;
    }

    /// <summary>The room that titles and labels need around the axes, in a cell of this width.</summary>
    public OxyThickness Margins(double width)
    {
        const double Right = 16, Ticks = 8, TitleLine = 22;
        var left = Math.Min(y.LabelWidth(), NameRoom(width)) + Ticks + (y.Title.Length > 0 ? TitleLine : 0) + 2;
        var labels = x.Slants(width - left - Right) ? (0.65 * Math.Min(x.LabelWidth(), LongestSlantedName)) + 12 : 14;
        var top = 8 + (title.Length > 0 ? 16 : 0) + (Subtitle.Length > 0 ? 14 : 0);
        return new(left, top, Right, labels + Ticks + (x.Title.Length > 0 ? TitleLine : 0));
    }

    public void Draw(SvgCanvas canvas, OxyRect cell, OxyThickness margins)
    {
        var area = cell.Deflate(margins);

        // A slanted name reaches left from its tick, and the first must not leave the cell.
        var room = x.Slants(area.Width)
            ? Math.Min(LongestSlantedName, 1.2 * (margins.Left + (area.Width / x.Ticks!.Count / 2)))
            : area.Width;
        var across = x.ToAxis(AxisPosition.Bottom, area.Width, room);
        var upright = y.ToAxis(AxisPosition.Left, area.Height, NameRoom(cell.Width));
        var ruled = y.Nominal ? across : upright;
        (ruled.MajorGridlineStyle, ruled.MajorGridlineColor) = (Ruled ? LineStyle.Solid : LineStyle.None, Palette.Grid);
        _model.Axes.Add(across);
        _model.Axes.Add(upright);
        _model.PlotMargins = margins;

        IPlotModel plot = _model;
        plot.Update(true);
        plot.Render(canvas, cell);
        if (_model.GetLastPlotException() is { } fault)
        {
            // OxyPlot would print the stack trace in the figure.
            throw new InvalidOperationException($"A figure could not be drawn. {fault.Message}", fault);
        }

        Head(title, cell.Top, Palette.Ink, Lettering.Size, FontWeights.Bold);
        Head(Subtitle, cell.Top + (title.Length > 0 ? 15 : 0), Palette.Muted, Lettering.Small, FontWeights.Normal);

        // A heading starts over the axes, or further left if it needs the room. Bold letters are a tenth wider.
        void Head(string text, double top, OxyColor colour, double size, double weight)
        {
            var measure = weight == FontWeights.Bold ? size * 1.1 : size;
            text = Lettering.Fit(text, cell.Width - 10, measure);
            var left = Math.Min(area.Left, cell.Right - 6 - Lettering.Width(text, measure));
            canvas.Write(left, top, text, colour, size, weight);
        }
    }

    private double NameRoom(double cellWidth) => Math.Min(LongestName, (x.Nominal ? 0.3 : 0.5) * cellWidth);

    private Panel Add(Series series)
    {
        _model.Series.Add(series);
        return this;
    }
}
