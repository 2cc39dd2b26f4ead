using Biosweep.Application.Housekeeping;
using Biosweep.Client.Output;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>Shows what pruning removes.</summary>
internal static class PruneView
{
    public static void Print(Terminal terminal, PruneResult plan)
    {
        if (plan.IsEmpty)
        {
            terminal.Say("There is nothing to remove.");
            return;
        }

        var totals = plan.Kinds.Where(kind => kind.Value.Count > 0)
            .Select(kind => (string[])[kind.Key, $"{kind.Value.Count}", Size(kind.Value.Bytes)]);
        Listing.Print(terminal, [["To remove", "Count", "Size"], .. totals], column => column > 0);
        foreach (var dataset in plan.Rewritten)
        {
            terminal.Say($"{dataset} is written again without what was withdrawn.");
        }

        if (plan.Experiments.Count > 0)
        {
            terminal.Say("");
            var experiments = plan.Experiments.Select(gone => (string[])[gone.Id, gone.Name, Why(gone)]);
            Listing.Print(terminal, [["Experiment", "Name", "Why it goes"], .. experiments], _ => false);
        }
    }

    /// <summary>Says what stays that the user may have expected to go.</summary>
    public static void Warn(Terminal terminal, PruneResult result)
    {
        foreach (var warning in result.Warnings)
        {
            terminal.Warn(warning.Message);
        }

        if (result.WithdrawnButUsed > 0)
        {
            terminal.Warn($"Keeping {Count(result.WithdrawnButUsed, "withdrawn recording")} that a current dataset lists too. "
                + "To remove them, withdraw them from that dataset as well.");
        }

        if (result.SparedRecordings > 0)
        {
            terminal.Note(
                $"Keeping {Count(result.SparedRecordings, "unused recording")} that an upload of the last day may still need.");
        }
    }

    private static string Why(RemovedExperiment gone) => gone.Running ? $"{gone.Reason}; still running" : gone.Reason;

    private static string Size(long bytes) => bytes < 1e6
        ? Sentence.Of($"{bytes / 1e3:0.0} kB")
        : Sentence.Of($"{bytes / 1e6:#,0.0} MB");
}
