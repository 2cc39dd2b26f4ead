using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies;

namespace Biosweep.Reports.Figures;

/// <summary>The examples' prepared signals.</summary>
internal static class SignalFigure
{
    public static Figure Of(ClassExamples examples, Study study)
    {
        var all = examples.Channels.SelectMany(channel => channel).OrderBy(example => example.Class).ToList();
        var columns = all.Count <= 6 && examples.Channels.Count == 1 ? 1 : all.Count > 12 || examples.Channels.Count == 3 ? 3 : 2;
        return Figure.Of(
            "signal",
            "An example of each class",
            $"The {study.Rows.Noun} whose features lie nearest the medians of its class, after filtering. "
            + (study.Rows.Kind != RowKind.Beat ? "" : "The shaded part is that beat's window. ")
            + "Each panel has its own scale of amplitude.",
            new PanelGrid([.. all.Select(example => Draw(example, study, 900 / columns))], columns, 95));
    }

    private static Panel Draw(ClassExample example, Study study, int slices)
    {
        var points = Trace.Extremes(example.Samples, slices, sample => example.Start + (sample / example.Rate));
        var x = new Scale("Time (s)", example.Start, example.Start + (example.Samples.Length / example.Rate));
        var y = Scale.Around($"Amplitude ({example.Unit ?? Prose.UnknownUnit})", points.Select(point => point.Y));
        var panel = new Panel(example.Title, x, y) { Subtitle = example.Source, Ruled = false };
        var pen = Palette.OfClass(example.Class);
        if (study.Beats is { } beat)
        {
            var (from, to) = (example.Instant - (beat.Before / example.Rate), example.Instant + (beat.After / example.Rate));
            panel.Rectangle(from, y.Min, to, y.Max, pen.Tint(0.16));
        }

        return panel.Line(points, new(pen.Colour, Width: study.Rows.Kind == RowKind.Beat ? 1.1 : 0.7));
    }
}
