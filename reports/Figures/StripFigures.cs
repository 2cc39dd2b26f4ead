using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies;
using OxyPlot;
using static Biosweep.Wording;

namespace Biosweep.Reports.Figures;

/// <summary>The examples as strips of ECG: their beats, and the intervals between them.</summary>
internal static class StripFigures
{
    /// <summary>In a longer strip the complexes would run together.</summary>
    private const int MostSeconds = 30;

    private const int MostPairs = 1000;

    public static Figure Strips(ClassExamples examples, Study study)
    {
        var all = examples.Channels.SelectMany(channel => channel).OrderBy(example => example.Class).ToList();
        return Figure.Of(
            "signal",
            "A strip of each class, with its beats",
            $"{SignalFigure.Rule(study)} Triangles mark the beats that the features use. "
            + (all.Exists(strip => strip.Samples.Length > Shown(strip)) ? $"At most {MostSeconds} s of each are drawn. " : "")
            + "Each panel has its own scale of amplitude.",
            new PanelGrid([.. all.Select(Strip)], 1, 85));
    }

    /// <summary>A strip's leads share its beats, so one example of each class serves.</summary>
    public static Figure Poincare(IReadOnlyList<ClassExample> examples)
    {
        List<double[]> intervals =
            [.. examples.Select(strip => strip.Beats.Zip(strip.Beats.Skip(1), (a, b) => (b - a) / strip.Rate).ToArray())];
        var x = Scale.Around("Interval (s)", intervals.SelectMany(own => own), room: 0.08);
        var panels = examples.Zip(intervals, (strip, own) =>
        {
            DataPoint[] pairs = [.. own.Zip(own.Skip(1), (first, next) => new DataPoint(first, next))];
            var pen = Palette.OfClass(strip.Class);
            return new Panel(strip.ClassName, x, x with { Title = "Next interval (s)" })
            {
                Subtitle = pairs.Length == 0 ? "Too few beats" : Count(own.Length, "interval"),
                Ruled = false,
            }
                .Segment(x.Min, x.Min, x.Max, x.Max, Palette.Reference)
                .Marks(Thinning.Evenly(pairs, MostPairs), pen with { Colour = pen.Tint(0.75) }, radius: 2.4);
        });
        return Figure.Of(
            "poincare",
            "Poincaré plots",
            "Each interval between the beats of those strips against the next. A steady rhythm stays by the dashed line, "
            + "premature beats make clusters off it, and fibrillation a wide cloud.",
            new PanelGrid([.. panels], examples.Count is <= 3 or 5 or 6 ? 3 : 4));
    }

    private static int Shown(ClassExample strip) => Math.Min(strip.Samples.Length, (int)Math.Ceiling(MostSeconds * strip.Rate));

    private static Panel Strip(ClassExample strip)
    {
        var shown = Shown(strip);
        var points = Trace.Extremes(strip.Samples.AsSpan(0, shown), 900, TimeOf);
        var y = Scale.Around($"Amplitude ({strip.Unit ?? Prose.UnknownUnit})", points.Select(point => point.Y));
        var above = 0.08 * (y.Max - y.Min);
        return new Panel(strip.Title, new("Time (s)", strip.Start, TimeOf(shown)), y with { Max = y.Max + (2 * above) })
        {
            Subtitle = $"{strip.Source}: {Count(strip.Beats.Length, strip.BeatsDetected ? "detected beat" : "annotated beat")}",
            Ruled = false,
        }
            .Line(points, new(Palette.OfClass(strip.Class).Colour, Width: 0.8))
            .Marks(
                strip.Beats.Where(beat => beat < shown).Select(beat => new DataPoint(TimeOf(beat), y.Max + above)),
                new(Palette.Ink, MarkerType.Triangle),
                radius: 2.2);

        double TimeOf(int sample) => strip.Start + (sample / strip.Rate);
    }
}
