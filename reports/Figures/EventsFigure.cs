using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies;

namespace Biosweep.Reports.Figures;

/// <summary>A recording's events over its channels, which shows whether the labels fit the signal.</summary>
internal static class EventsFigure
{
    private const int MostEvents = 1000;
    private const int MostSlices = 700;

    public static Figure Of(EventExample example, Study study)
    {
        var (channels, trim) = (example.Channels, study.Events!.Trim);
        var lanes = channels
            .Select(channel => ChannelLane.Of(channel.Name, channel.Unit, [.. channel.Pieces.Select(piece => piece.Samples)]))
            .ToList();
        var height = Math.Max(130, 38 * channels.Count);
        var names = Scale.Names("", lanes.ConvertAll(lane => lane.Label));

        // The events' names stand above the first channel.
        var y = names with { Min = -0.5 - (16.0 * channels.Count / height) };
        var panel = new Panel("", new("Time (s)", example.Start, example.End), y) { Subtitle = example.Source, Ruled = false };
        foreach (var (label, start, end) in example.Events.Take(MostEvents))
        {
            var (from, to) = Shade(start, end, label, 0.12);
            Shade(start + trim, end - trim, label, 0.16);
            var name = Lettering.Fit(study.KnownClasses[label].Name, PanelGrid.PageWidth, Lettering.Small);
            if (Lettering.Width(name, Lettering.Small) < 0.8 * PanelGrid.PageWidth * (to - from) / (example.End - example.Start))
            {
                panel.Text((from + to) / 2, (y.Min - 0.5) / 2, name, Palette.Ink);
            }
        }

        foreach (var (line, channel) in channels.Index())
        {
            foreach (var (start, rate, samples) in channel.Pieces)
            {
                var slices = (int)Math.Ceiling(MostSlices * samples.Length / rate / (example.End - example.Start));
                var points = Trace.Extremes(samples, slices, sample => start + (sample / rate));
                panel.Line(lanes[line].Place(points, line), new(Palette.Ink, Width: 0.5));
            }
        }

        var all = study.Data.Max(source => source.Channels.Count);
        return Figure.Of(
            "events",
            "Events over the signal",
            "Part of the recording with the most classes, prepared as for its features. Events are shaded by class"
            + (trim > 0 ? $"; their pale ends, of {Prose.Plain(trim)} s, give no rows" : "")
            + ". What is not shaded is in no class. Each channel has its own scale."
            + (channels.Count < all ? $" These are the first {channels.Count} of {all} channels." : "")
            + (example.Events.Count > MostEvents ? $" Only the first {MostEvents} events are drawn." : ""),
            new PanelGrid([panel], 1, height)
            {
                Keys =
                [
                    .. example.Events.Select(item => item.Class).Distinct().Order()
                        .Select(label => new Key(study.KnownClasses[label].Name, Palette.OfClass(label), Filled: true)),
                ],
            });

        (double From, double To) Shade(double start, double end, int label, double opacity)
        {
            var (from, to) = (Math.Max(start, example.Start), Math.Min(end, example.End));
            if (from < to)
            {
                panel.Rectangle(from, y.Min, to, y.Max, Palette.OfClass(label).Tint(opacity));
            }

            return (from, to);
        }
    }
}
