using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>The sites side by side, each with its interval and its own baseline.</summary>
internal static class SitesFigure
{
    private static readonly Pen Site = Palette.Other(0);
    private static readonly Pen Pooled = new(Palette.Ink, MarkerType.Diamond);
    private static readonly Pen Baseline = new(Palette.Muted, MarkerType.Triangle, LineStyle.None);

    public static Figure Of(string standing, IReadOnlyList<SiteScore> sites, Score pooled)
    {
        SiteScore[] rows = sites.Count > 1 ? [.. sites, new("All sites", pooled)] : [.. sites];
        return Figure.Of(
            "sites",
            "Results by site",
            $"Each site's test rows, for {standing}. Bars are 95% intervals from resampling subjects; a site with "
            + "one subject has none.",
            new PanelGrid(
                [
                    Draw("Balanced accuracy (%)", matrix => matrix.BalancedAccuracy, intervals => intervals.BalancedAccuracy),
                    Draw("Accuracy (%)", matrix => matrix.Accuracy, intervals => intervals.Accuracy),
                ],
                2,
                Math.Max(44, (rows.Length > 12 ? 17 : 26) * rows.Length))
            {
                Keys = [new("Result and 95% interval", Site), new("Always answering the largest class", Baseline)],
            });

        Panel Draw(string title, Func<ConfusionMatrix, double?> metric, Func<Intervals, Interval?> range)
        {
            var panel = new Panel("", Scale.AllPercents(title), Scale.Names("", [.. rows.Select(row => row.Site)]));
            for (var i = 0; i < rows.Length; i++)
            {
                var (score, pen) = (rows[i].Score, i < sites.Count ? Site : Pooled);
                panel.Marks([new(100 * metric(score.Confusion.Baseline) ?? 0, i)], Baseline, radius: 3);
                if (score.Intervals is { } intervals && range(intervals) is { } interval)
                {
                    panel.Segment(100 * interval.Low, i, 100 * interval.High, i, pen);
                }

                panel.Marks([new(100 * metric(score.Confusion) ?? 0, i)], pen, radius: 4);
            }

            return panel;
        }
    }
}
