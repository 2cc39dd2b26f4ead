using Biosweep.Application.Housekeeping;
using Biosweep.Client.Output;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>Shows what pruning removes.</summary>
internal static class PruneView
{
    public static void Print(Terminal terminal, PrunePlan plan)
    {
        if (plan.IsEmpty)
        {
            terminal.Say("There is nothing to remove.");
            return;
        }

        var totals = plan.Result(removed: false).Kinds.Where(kind => kind.Value.Count > 0)
            .Select(kind => (string[])[kind.Key, $"{kind.Value.Count}", Size(kind.Value.Bytes)]);
        Listing.Print(terminal, [["To remove", "Count", "Size"], .. totals], column => column > 0);
        if (plan.Experiments.Count > 0)
        {
            terminal.Say("");
            var experiments = plan.Experiments.Select(gone => (string[])[gone.Id, gone.Name, gone.Reason]);
            Listing.Print(terminal, [["Experiment", "Name", "Why it goes"], .. experiments], _ => false);
        }
    }

    /// <summary>Says what stays that the user may have expected to go.</summary>
    public static void Warn(Terminal terminal, PrunePlan plan)
    {
        if (plan.StillUsed > 0)
        {
            terminal.Warn($"Keeping {Count(plan.StillUsed, "withdrawn recording")} that a current dataset lists too. "
                + "To remove them, withdraw them from that dataset as well.");
        }

        if (plan.Spared > 0)
        {
            terminal.Note(
                $"Keeping {Count(plan.Spared, "unused recording")} written in the last day, which an upload may still need.");
        }
    }

    private static string Size(long bytes) => bytes < 1e6
        ? Sentence.Of($"{bytes / 1e3:0.0} kB")
        : Sentence.Of($"{bytes / 1e6:#,0.0} MB");
}
