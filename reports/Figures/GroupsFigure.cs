using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>The subgroups one under another, each with its interval, over the headline.</summary>
internal static class GroupsFigure
{
    private static readonly Pen Usual = Palette.Other(0);
    private static readonly Pen Small = new(Palette.Muted, MarkerType.Square, Width: 1);

    public static string NameOf(Subgroup group) => group.IsSmall ? $"{group.Value} (small)" : group.Value;

    public static Figure Of(IReadOnlyList<Subgroups> columns, Score pooled, Metric metric, string standing)
    {
        var rows = columns.SelectMany(column => column.Groups, (column, group) => (column.Column, Group: group)).ToList();
        var y = Scale.Names("", rows.ConvertAll(row => $"{row.Column}: {NameOf(row.Group)}"));
        var overall = 100 * metric.Of(pooled) ?? 0;
        var panel = new Panel("", Scale.AllPercents($"{metric.Heading} (%)"), y)
            .Segment(overall, y.Min, overall, y.Max, Palette.Guide);
        foreach (var (i, (_, group)) in rows.Index())
        {
            var pen = group.IsSmall ? Small : Usual;
            if (metric.IntervalOf(group.Score) is { } interval)
            {
                panel.Segment(100 * interval.Low, i, 100 * interval.High, i, pen);
            }

            panel.Marks(metric.Of(group.Score) is { } value ? [new(100 * value, i)] : [], pen, radius: 4);
        }

        return Figure.Of(
            "groups",
            "Results by subgroup",
            $"Each subgroup's test rows, for {standing}. Bars are 95% intervals; a group of one subject has none.",
            new PanelGrid([panel], 1, Math.Max(44, 20 * rows.Count))
            {
                Keys = [new("Result and 95% interval", Usual), new("Small group", Small), new("All test rows", Palette.Guide)],
            });
    }
}
