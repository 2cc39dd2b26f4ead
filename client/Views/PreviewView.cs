using System.Globalization;
using System.Text.Json;
using Biosweep.Application.Submitting;
using Biosweep.Client.Output;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Client.Views;

/// <summary>What a study would run, as text or as JSON.</summary>
internal sealed class PreviewView(Preview preview)
{
    public void Print(Terminal terminal, bool json)
    {
        if (json)
        {
            terminal.WriteJson(Write);
            return;
        }

        var (study, bound) = (preview.Submission.Study, preview.IsExact ? "" : " at most");
        var sites = preview.Submission.Sources.Select(source => source.Site).Distinct();
        terminal.Say($"{study.Name}: {preview.Recordings} recordings from {string.Join(", ", sites)}");
        terminal.Say("");
        var classes = study.KnownClasses.Select((known, i) => (string[])[known.Name, Text(preview.Rows?.RowsByClass[i] ?? 0)]);
        Listing.Print(terminal, [["Class", $"Rows{bound}"], .. classes], column => column > 0);
        terminal.Say("");
        var splits = Splits().Select(split => (string[])[split.Name, Text(split.Train.Count()), Text(split.Test.Count())]);
        Listing.Print(terminal, [["Split", $"Train{bound}", $"Test{bound}"], .. splits], column => column > 0);
        terminal.Say("");
        terminal.Say($"Trials: {preview.Trials}{(preview.Rows?.Tasks.Count > 1 ? $" in each of {preview.Rows.Tasks.Count} tasks" : "")}, "
            + $"{(study.Nested ? "with" : "without")} nested selection");
        terminal.Say($"Cached: the features of {preview.CachedRecordings} of {preview.Recordings} recordings, "
            + $"and {preview.CachedUnits} of {preview.Units} units");
        terminal.Out.Flush();
        var exclusions = preview.Excluded.Select(gone => $"{gone.File} is excluded. {gone.Reason}");
        foreach (var warning in preview.Submission.Notices.Select(notice => notice.Message).Concat(exclusions))
        {
            terminal.Warn(warning);
        }
    }

    private static string Text(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private IReadOnlyList<SweepSplit> Splits() => preview.Rows?.Tasks[0].Splits ?? [];

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("name", preview.Submission.Study.Name);
        json.WriteBoolean("exact", preview.IsExact);
        json.WriteNumber("recordings", preview.Recordings);
        json.WriteNumber("rows", preview.Rows?.RowsByClass.Sum() ?? 0);
        json.WriteObjects("classes", preview.Submission.Study.KnownClasses.Index(), known =>
        {
            json.WriteString("name", known.Item.Name);
            json.WriteNumber("rows", preview.Rows?.RowsByClass[known.Index] ?? 0);
        });
        json.WriteObjects("splits", Splits(), split =>
        {
            json.WriteString("name", split.Name);
            json.WriteNumber("train", split.Train.Count());
            json.WriteNumber("test", split.Test.Count());
        });
        json.WriteNumber("tasks", preview.Rows?.Tasks.Count ?? 0);
        json.WriteNumber("trials", preview.Trials);
        json.WriteNumber("units", preview.Units);
        json.WriteStartObject("cached");
        json.WriteNumber("recordings", preview.CachedRecordings);
        json.WriteNumber("units", preview.CachedUnits);
        json.WriteEndObject();
        json.WriteExclusions(preview.Excluded);
        json.WriteNotices("warnings", preview.Submission.Notices);
        json.WriteEndObject();
    }
}
