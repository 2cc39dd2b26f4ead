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

    public static Figure Of(string standing, IReadOnlyList<SiteScore> sites, Score pooled, Metric first)
    {
        SiteScore[] rows = sites.Count > 1 ? [.. sites, new("All sites", pooled)] : [.. sites];
        return Figure.Of(
            "sites",
            "Results by site",
            $"Each site's test rows, for {standing}. Bars are 95% intervals; a site with "
            + "one subject has none.",
            new PanelGrid(
                [Draw(first), Draw(first.Companion())],
                2,
                Math.Max(44, (rows.Length > 12 ? 17 : 26) * rows.Length))
            {
                Keys = [new("Result and 95% interval", Site), new("Always answering the largest class", Baseline)],
            });

        Panel Draw(Metric metric)
        {
            var panel = new Panel(
                "", Scale.AllPercents($"{metric.Heading} (%)"), Scale.Names("", [.. rows.Select(row => row.Site)]));
            for (var i = 0; i < rows.Length; i++)
            {
                var (score, pen) = (rows[i].Score, i < sites.Count ? Site : Pooled);
                if (metric.Of(score) is not { } value)
                {
                    continue;
                }

                panel.Marks([new(100 * metric.Of(score.Baseline) ?? 0, i)], Baseline, radius: 3);
                if (metric.IntervalOf(score) is { } interval)
                {
                    panel.Segment(100 * interval.Low, i, 100 * interval.High, i, pen);
                }

                panel.Marks([new(100 * value, i)], pen, radius: 4);
            }

            return panel;
        }
    }
}
