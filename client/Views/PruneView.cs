using System.Text.Json;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Output;
using Biosweep.Studies.Experiments;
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

        var tallies = plan.Tallies.Where(tally => tally.Count > 0)
            .Select(tally => (string[])[tally.Kind, $"{tally.Count}", Size(tally.Bytes)]);
        Listing.Print(terminal, [["To remove", "Count", "Size"], .. tallies], column => column > 0);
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

    public static void Write(Utf8JsonWriter json, PrunePlan plan, bool removed)
    {
        json.WriteStartObject();
        json.WriteBoolean("removed", removed);
        json.WriteStartObject("kinds");
        foreach (var tally in plan.Tallies)
        {
            json.WriteStartObject(tally.Kind);
            json.WriteNumber("count", tally.Count);
            json.WriteNumber("bytes", tally.Bytes);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteObjects("experiments", plan.Experiments, gone =>
        {
            json.WriteString("id", gone.Id);
            json.WriteString("name", gone.Name);
            json.WriteString("reason", gone.Reason);
        });
        json.WriteNumber("spared_recordings", plan.Spared);
        json.WriteNumber("withdrawn_but_used", plan.StillUsed);
        json.WriteEndObject();
    }

    private static string Size(long bytes) => bytes < 1e6
        ? Sentence.Of($"{bytes / 1e3:0.0} kB")
        : Sentence.Of($"{bytes / 1e6:#,0.0} MB");
}
