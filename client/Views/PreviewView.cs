using Biosweep.Application.Submitting;
using Biosweep.Client.Output;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Client.Views;

/// <summary>What a study would run, as text or as JSON.</summary>
internal static class PreviewView
{
    public static void Print(Terminal terminal, Preview preview, bool json)
    {
        if (json)
        {
            terminal.WriteJson(preview, PreviewJson.Default.Preview);
            return;
        }

        var bound = preview.Exact ? "" : " at most";
        terminal.Say($"{preview.Name}: {preview.Recordings} recordings from {string.Join(", ", preview.Sites)}");
        terminal.Say("");
        var classes = preview.Classes.Select(known => (string[])[known.Name, Whole(known.Rows)]);
        Listing.Print(terminal, [["Class", $"Rows{bound}"], .. classes], column => column > 0);
        terminal.Say("");
        var splits = preview.Splits.Select(split => (string[])[split.Name, Whole(split.Train), Whole(split.Test)]);
        Listing.Print(terminal, [["Split", $"Train{bound}", $"Test{bound}"], .. splits], column => column > 0);
        terminal.Say("");
        terminal.Say($"Trials: {preview.Trials}{(preview.Tasks > 1 ? $" in each of {preview.Tasks} tasks" : "")}, "
            + $"{(preview.Nested ? "with" : "without")} nested selection");
        terminal.Say($"Cached: the features of {preview.Cached.Recordings} of {preview.Recordings} recordings, "
            + $"and {preview.Cached.Units} of {preview.Units} units");
        terminal.Out.Flush();
        var exclusions = preview.Excluded.Select(gone => $"{gone.File} is excluded. {gone.Reason}");
        preview.Warnings.Select(notice => notice.Message).Concat(exclusions).ToList().ForEach(terminal.Warn);
    }
}
