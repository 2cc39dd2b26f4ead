using System.Text.Json;
using Biosweep.Client.Output;
using Biosweep.Studies.Comparing;
using Biosweep.Studies.Results;
using Spectre.Console;
using static Biosweep.Client.Views.TerminalTable;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>A comparison for a person to read: each result, their differences, and what differs in the studies.</summary>
internal static class ComparisonView
{
    private const int LongestValue = 100;

    public static void Print(Terminal terminal, Comparison comparison, bool ofFeatures)
    {
        var (screen, metric, pairs) = (terminal.Screen, comparison.Measure, comparison.Comparisons);
        Say(screen, $"{Few(comparison.Classes, 6)}: {metric.Title}, paired on {Count(comparison.Subjects, "subject")}",
            Decoration.Bold, apart: false);

        var results = new TerminalTable(ofFeatures ? "Features" : "Experiment", "Rows", metric.Brief(), "95% interval");
        foreach (var one in comparison.Results)
        {
            var name = string.Join(", ", [ofFeatures ? one.Name : $"{one.Name} {one.Study}", .. one.Labels]);
            results.Add(name, Whole(one.Rows), metric.Text(one.Score), metric.RangeText(one.Interval));
        }

        results.Print(screen);
        var differences = new TerminalTable(
            "Difference", metric.IsArea ? "AUC" : "Points", "95% interval", pairs.Count > 1 ? "Holm's p" : "p", "Verdict");
        foreach (var pair in pairs)
        {
            differences.Add(
                pair.Title, metric.Signed(pair.Difference), metric.Signed(pair.Interval),
                PValue(pair.AdjustedP), pair.Verdict);
        }

        differences.Print(screen);
        Say(screen, (pairs.Count > 1 ? $"p and the verdict are corrected for {pairs.Count} comparisons. " : "")
            + "Unclear does not mean equal: the interval shows what is not ruled out.");
        if (!ofFeatures)
        {
            PrintStudies(screen, comparison);
        }

        terminal.Out.Flush();
        foreach (var (kind, message) in comparison.Warnings)
        {
            terminal.Warn($"{kind}: {message}");
        }
    }

    private static void PrintStudies(IAnsiConsole screen, Comparison comparison)
    {
        Say(screen, comparison.Differences is [] ? "The studies and their data are the same." : "The studies differ in:");
        foreach (var (key, values) in comparison.Differences)
        {
            var texts = values.Select(value => value is { } given ? Flow(given) : "absent")
                .Select(text => text.Length > LongestValue ? $"{text[..LongestValue]}… (see --json)" : text);
            Say(screen, $"  {key}: {string.Join(" | ", texts)}", apart: false);
        }
    }

    // As a study file would have it on one line.
    private static string Flow(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Flow))}]",
        JsonValueKind.Object =>
            $"{{{string.Join(", ", value.EnumerateObject().Select(key => $"{key.Name}: {Flow(key.Value)}"))}}}",
        JsonValueKind.String => value.GetString()!,
        _ => value.GetRawText(),
    };
}
