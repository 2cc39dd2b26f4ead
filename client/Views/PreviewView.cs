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
        if (preview.Estimate is { } estimate)
        {
            terminal.Say($"Estimate: about {Duration(estimate.ProcessorSeconds)} of processor time, which the cores share, "
                + $"and {Whole(estimate.Megabytes)} MB of memory");
        }

        if (preview.Estimate?.Folds is var (folds, seconds))
        {
            terminal.Say($"Each of the {Whole(preview.Splits.Count)} splits fits every trial again. With `folds: {folds}` under "
                + $"`split`, every row is still tested once, in about {Duration(seconds)}.");
        }

        terminal.Out.Flush();
        var exclusions = preview.Excluded.Select(gone => $"{gone.File} is excluded. {gone.Reason}");
        preview.Warnings.Select(notice => notice.Message).Concat(exclusions).ToList().ForEach(terminal.Warn);
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 120 => Sentence.Of($"{Math.Ceiling(seconds)} s"),
        < 7200 => Sentence.Of($"{seconds / 60:0} minutes"),
        _ => Sentence.Of($"{seconds / 3600:N0} hours"),
    };
}
