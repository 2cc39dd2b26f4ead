using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Signals.Features.Emg;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>The examples' second-order difference plots, with the rings and the ellipse that the features measure.</summary>
internal static class DifferenceFigure
{
    private const int MostPoints = 36_000;

    private static readonly Pen Ring = new(Palette.Muted, Width: 0.6);

    public static Figure Of(IReadOnlyList<ClassExample> examples, int columns) => Figure.Of(
        "difference-plot",
        "Second-order difference plots",
        "Each difference d between successive samples against the next, over the largest. Points that coincide are drawn once.",
        new PanelGrid([.. examples.Select(example => Draw(example, Math.Min(5000, MostPoints / examples.Count)))], columns)
        {
            Keys = [new("Rings of radius 0.25, 0.5, 0.75 and 1", Ring), new("Ellipse with half-axes std1 and std2", Palette.Fit)],
        });

    private static Panel Draw(ClassExample example, int mostPoints)
    {
        using var plot = new DifferencePlot(example.Samples);
        var (centre, across, along) = (plot.Centre, plot.Across, plot.Along);
        Tick[] ticks = [.. Enumerable.Range(-2, 5).Select(half => new Tick(half / 2.0, Lettering.Number(half / 2.0)))];
        var axis = new Scale("d[i] (normalised)", -1.05, 1.05) { Ticks = ticks };
        var panel = new Panel(example.Title, axis, axis with { Title = "d[i + 1] (normalised)" })
        {
            Subtitle = Sentence.Of($"std1 {across:G2}, std2 {along:G2}"),
            Ruled = false,
        };

        var dots = new Pen(Palette.OfClass(example.Class).Tint(0.7), MarkerType.Circle);
        panel.Marks(Distinct(plot.Steps, mostPoints), dots, radius: 0.8)
            .Segment(-1.05, 0, 1.05, 0, Ring)
            .Segment(0, -1.05, 0, 1.05, Ring);
        for (var ring = 1; ring <= DifferencePlot.Circles; ring++)
        {
            var radius = (double)ring / DifferencePlot.Circles;
            panel.Line(Trace.Curve(0, Math.Tau, turn => new(radius * Math.Cos(turn), radius * Math.Sin(turn)), 72), Ring);
        }

        return panel.Line(Trace.Curve(0, Math.Tau, Ellipse, 72), Palette.Fit);

        // Its axes lie along and across the line Y = X.
        DataPoint Ellipse(double turn)
        {
            var (u, v) = (along * Math.Cos(turn) / Math.Sqrt(2), across * Math.Sin(turn) / Math.Sqrt(2));
            return new(centre.X + u + v, centre.Y + u - v);
        }
    }

    // One point for each cell of a grid, made coarser until they are few enough. The crowded middle thins, and outliers all stay.
    private static List<DataPoint> Distinct(ReadOnlySpan<double> steps, int most)
    {
        for (var cells = 200; ; cells = cells * 3 / 4)
        {
            var (points, taken) = (new List<DataPoint>(), new bool[(cells + 1) * (cells + 1)]);
            for (var i = 0; i + 1 < steps.Length && points.Count <= most; i++)
            {
                var (column, row) = ((int)((steps[i] + 1) / 2 * cells), (int)((steps[i + 1] + 1) / 2 * cells));
                ref var cell = ref taken[(row * (cells + 1)) + column];
                if (!cell)
                {
                    cell = true;
                    points.Add(new(steps[i], steps[i + 1]));
                }
            }

            if (points.Count <= most)
            {
                return points;
            }
        }
    }
}
