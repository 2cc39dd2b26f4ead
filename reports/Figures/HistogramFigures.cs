using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Signals.Features.Emg;

namespace Biosweep.Reports.Figures;

/// <summary>The two histograms that the geometry features measure, each with the curve that it is compared to.</summary>
internal static class HistogramFigures
{
    public static Figure Amplitudes(IReadOnlyList<ClassExample> examples, int columns) => Figure.Of(
        "amplitude-histogram",
        "Amplitude histograms",
        "Each example less its mean, over its maximum. The triangle stands on the range, and its apex is the fullest bin.",
        new PanelGrid([.. examples.Select(Amplitude)], columns, 140)
        {
            Keys = [new("Normal curve with the same deviation", Palette.Fit), new("Triangle", Palette.Guide)],
        });

    public static Figure Durations(IReadOnlyList<ClassExample> examples, int columns) => Figure.Of(
        "half-waves",
        "Durations of half-waves",
        "A half-wave runs from one zero crossing to the next.",
        new PanelGrid([.. examples.Select(Duration)], columns, 140)
        {
            Keys = [new("Exponential curve with the same mean", Palette.Fit)],
        });

    private static Panel Amplitude(ClassExample example)
    {
        var fit = HistogramFit.Normal(Normalised(example));
        return Draw(example, fit, "Normalised amplitude", "Samples", peak: 0)
            .Line([new(fit.Histogram.Min, 0), new(fit.Mode, fit.ModeCount), new(fit.Histogram.Max, 0)], Palette.Guide);
    }

    private static Panel Duration(ClassExample example)
    {
        using var waves = new HalfWaves(Normalised(example), example.Rate);
        var fit = HistogramFit.Exponential(waves.Durations);
        return Draw(example, fit, "Duration (ms)", "Half-waves", peak: fit.Histogram.Centre(0));
    }

    private static double[] Normalised(ClassExample example)
    {
        var normalised = new double[example.Samples.Length];
        GeometrySet.Normalise(example.Samples, normalised);
        return normalised;
    }

    // The curve runs between the outer bins' centres, where the features compare it with the counts.
    private static Panel Draw(ClassExample example, HistogramFit fit, string xTitle, string counted, double peak)
    {
        var (histogram, half) = (fit.Histogram, 0.47 * fit.Histogram.BinWidth);
        var y = new Scale($"{counted} (count)", 0, 1.05 * Math.Max(fit.ModeCount, fit.Expected(peak)));
        var panel = new Panel(example.Title, Scale.Around(xTitle, [histogram.Min, histogram.Max], room: 0.02), y)
        {
            Subtitle = Sentence.Of($"Deviation from the curve {fit.Deviation:0.0}%"),
        };
        for (var bin = 0; bin < histogram.Counts.Length; bin++)
        {
            var centre = histogram.Centre(bin);
            panel.Rectangle(centre - half, 0, centre + half, histogram.Counts[bin], Palette.OfClass(example.Class).Tint(0.6));
        }

        var curve = Trace.Curve(
            histogram.Centre(0), histogram.Centre(histogram.Counts.Length - 1), x => new(x, fit.Expected(x)), 200);
        return panel.Line(curve, Palette.Fit);
    }
}
