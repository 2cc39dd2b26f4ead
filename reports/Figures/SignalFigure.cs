using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies;
using OxyPlot;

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
            $"{Rule(study)} "
            + (study.Rows.Kind != RowKind.Beat ? "" : "The shaded part is that beat's window. ")
            + "Each panel has its own scale of amplitude.",
            new PanelGrid([.. all.Select(example => Draw(example, study, 900 / columns))], columns, 95));
    }

    /// <summary>A panel for each class, with its channels one under another.</summary>
    public static Figure Stacked(ClassExamples examples, Study study)
    {
        var lanes = examples.Channels
            .Select(channel => ChannelLane.Of(channel[0].Channel, channel[0].Unit, [.. channel.Select(one => one.Samples)]))
            .ToList();
        var y = Scale.Names("", lanes.ConvertAll(lane => lane.Label));
        var panels = examples.Channels[0].Select((first, i) =>
        {
            var panel = new Panel(first.ClassName, TimeOf(first), y) { Subtitle = first.Source, Ruled = false };
            foreach (var (line, lane) in lanes.Index())
            {
                var points = PointsOf(examples.Channels[line][i], 120);
                panel.Line(lane.Place(points, line), new(Palette.OfClass(first.Class).Colour, Width: 0.7));
            }

            return panel;
        });
        return Figure.Of(
            "signal",
            "An example of each class",
            $"{Rule(study)} A channel has the same scale of amplitude in every panel.",
            new PanelGrid([.. panels], 2, 18 * lanes.Count));
    }

    /// <summary>How the examples were chosen, for a caption.</summary>
    public static string Rule(Study study) => $"The {study.Rows.Noun} whose features lie nearest the medians of its class"
        + (study.Signal is { Band: null, Notch: null } ? "." : ", after filtering.");

    private static Scale TimeOf(ClassExample example) =>
        new("Time (s)", example.Start, example.Start + (example.Samples.Length / example.Rate));

    private static List<DataPoint> PointsOf(ClassExample example, int slices) =>
        Trace.Extremes(example.Samples, slices, sample => example.Start + (sample / example.Rate));

    private static Panel Draw(ClassExample example, Study study, int slices)
    {
        var points = PointsOf(example, slices);
        var y = Scale.Around($"Amplitude ({example.Unit ?? Prose.UnknownUnit})", points.Select(point => point.Y));
        var panel = new Panel(example.Title, TimeOf(example), y) { Subtitle = example.Source, Ruled = false };
        var pen = Palette.OfClass(example.Class);
        if (study.Beats is { } beat)
        {
            var (from, to) = (example.Instant - (beat.Before / example.Rate), example.Instant + (beat.After / example.Rate));
            panel.Rectangle(from, y.Min, to, y.Max, pen.Tint(0.16));
        }

        return panel.Line(points, new(pen.Colour, Width: study.Rows.Kind == RowKind.Beat ? 1.1 : 0.7));
    }
}
