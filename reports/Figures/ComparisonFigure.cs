using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Comparing;

namespace Biosweep.Reports.Figures;

/// <summary>Each paired difference with its interval.</summary>
internal static class ComparisonFigure
{
    private const int MostPairs = 40;

    public static Figure Of(Comparison comparison, string standing)
    {
        var (pairs, pen) = (comparison.Comparisons.Take(MostPairs).ToList(), Palette.Other(0));
        var panel = new Panel(
                "",
                Scale.Around(
                    $"Difference in {comparison.Measure.Title} (percentage points)",
                    [0, .. pairs.SelectMany(pair => new[] { 100 * pair.Interval.Low, 100 * pair.Interval.High })]),
                Scale.Names("", pairs.ConvertAll(pair => pair.Title)))
            .Segment(0, -0.5, 0, pairs.Count - 0.5, Palette.Reference);
        foreach (var (i, pair) in pairs.Index())
        {
            panel.Segment(100 * pair.Interval.Low, i, 100 * pair.Interval.High, i, pen)
                .Marks([new(100 * pair.Difference, i)], pen);
        }

        return Figure.Of(
            "feature-choices",
            "Differences between choices of features",
            $"{standing} Bars are 95% intervals of the paired difference, each by itself.",
            new PanelGrid([panel], 1, Math.Max(44, 24 * pairs.Count)));
    }
}
