using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Results;
using Spectre.Console;
using static Biosweep.Client.Views.TerminalTable;

namespace Biosweep.Client.Views;

/// <summary>The headline by subgroup, in a sentence for each column.</summary>
internal static class GroupsView
{
    private const int MostListed = 5;

    public static void Print(IAnsiConsole screen, IReadOnlyList<Subgroups> columns, Metric metric)
    {
        foreach (var (index, (column, groups)) in columns.Index())
        {
            var ranked = groups.Where(group => metric.Of(group.Score) is not null)
                .OrderBy(group => metric.Of(group.Score)).ToList();
            var values = groups.Count <= MostListed || ranked.Count < 2
                ? string.Join("; ", groups.Take(MostListed).Select(Describe))
                : $"{groups.Count} groups, from {Describe(ranked[0])} to {Describe(ranked[^1])}";
            Say(screen, $"{metric.Heading} by {column}: {values}.", apart: index == 0);
        }

        string Describe(Subgroup group) => $"{group.Value}: {metric.Text(group.Score)} "
            + $"({(metric.IntervalOf(group.Score) is { } interval ? metric.RangeText(interval) : "no interval")}"
            + $"{(group.IsSmall ? ", small group" : "")})";
    }
}
