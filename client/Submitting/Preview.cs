using System.Globalization;
using System.Text.Json;
using Biosweep.Client.Output;
using Biosweep.Grains.Experiments;
using Biosweep.Grains.Planning;
using Biosweep.Grains.Recordings;
using Biosweep.Storage.Stores;

namespace Biosweep.Client.Submitting;

/// <summary>
/// What <c>run --dry-run</c> shows. Once every recording's features are cached it is exact; until then, rows are an upper bound.
/// </summary>
internal sealed record Preview(
    Submission Submission,
    Forecast? Rows,
    IReadOnlyList<Exclusion> Excluded,
    bool IsExact,
    int Recordings,
    int CachedRecordings,
    int Units,
    int CachedUnits)
{
    private int Trials => SweepDesign.TrialsOf(Submission.Study).Count;

    public static async Task<Preview> OfAsync(IStore store, Prepared prepared, CancellationToken cancellation)
    {
        var (submission, study) = (prepared.Submission, prepared.Submission.Study);
        string[] features = [.. submission.Recordings.Select(recording => recording.FeaturesKeyFor(study)).OfType<string>()];
        var cached = await CountAsync(features);
        if (cached < features.Length)
        {
            var units = UnitCutter.Count(study, prepared.Forecast?.Tasks ?? []);
            return new(submission, prepared.Forecast, submission.Excluded, IsExact: false, features.Length, cached, units, 0);
        }

        var gathered = await Planner.GatherAsync(store, submission, new string?[submission.Recordings.Count], cancellation);
        var plan = Planner.Plan(submission, gathered).Plan;
        var rows = new Forecast([.. plan.Classes.Select((_, index) => plan.Rows.Count(row => row.Class == index))], plan.Tasks);
        var done = await CountAsync([.. plan.Units.Select(unit => unit.Key)]);
        return new(submission, rows, plan.Excluded, IsExact: true, features.Length, cached, plan.Units.Count, done);

        async Task<int> CountAsync(string[] keys)
        {
            var found = await Concurrently.MapAsync(
                keys,
                StoreExtensions.Concurrency,
                async key => await store.HasParcelAsync(key, cancellation) ? key : null,
                cancellation);
            return found.Count(key => key is not null);
        }
    }

    public void Print(Terminal terminal, bool json)
    {
        if (json)
        {
            terminal.WriteJson(Write);
            return;
        }

        var (study, bound) = (Submission.Study, IsExact ? "" : " at most");
        var sites = Submission.Sources.Select(source => source.Site).Distinct();
        terminal.Say($"{study.Name}: {Recordings} recordings from {string.Join(", ", sites)}");
        terminal.Say("");
        var classes = study.KnownClasses.Select((known, i) => (string[])[known.Name, Text(Rows?.RowsByClass[i] ?? 0)]);
        Listing.Print(terminal, [["Class", $"Rows{bound}"], .. classes], column => column > 0);
        terminal.Say("");
        var splits = Splits().Select(split => (string[])[split.Name, Text(split.Train.Count()), Text(split.Test.Count())]);
        Listing.Print(terminal, [["Split", $"Train{bound}", $"Test{bound}"], .. splits], column => column > 0);
        terminal.Say("");
        terminal.Say($"Trials: {Trials}{(Rows?.Tasks.Count > 1 ? $" in each of {Rows.Tasks.Count} tasks" : "")}, "
            + $"{(study.Nested ? "with" : "without")} nested selection");
        terminal.Say($"Cached: the features of {CachedRecordings} of {Recordings} recordings, "
            + $"and {CachedUnits} of {Units} units");
        terminal.Out.Flush();
        var exclusions = Excluded.Select(gone => $"{gone.File} is excluded. {gone.Reason}");
        foreach (var warning in Submission.Notices.Select(notice => notice.Message).Concat(exclusions))
        {
            terminal.Warn(warning);
        }
    }

    private static string Text(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private IReadOnlyList<SweepSplit> Splits() => Rows?.Tasks[0].Splits ?? [];

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("name", Submission.Study.Name);
        json.WriteBoolean("exact", IsExact);
        json.WriteNumber("recordings", Recordings);
        json.WriteNumber("rows", Rows?.RowsByClass.Sum() ?? 0);
        json.WriteObjects("classes", Submission.Study.KnownClasses.Index(), known =>
        {
            json.WriteString("name", known.Item.Name);
            json.WriteNumber("rows", Rows?.RowsByClass[known.Index] ?? 0);
        });
        json.WriteObjects("splits", Splits(), split =>
        {
            json.WriteString("name", split.Name);
            json.WriteNumber("train", split.Train.Count());
            json.WriteNumber("test", split.Test.Count());
        });
        json.WriteNumber("tasks", Rows?.Tasks.Count ?? 0);
        json.WriteNumber("trials", Trials);
        json.WriteNumber("units", Units);
        json.WriteStartObject("cached");
        json.WriteNumber("recordings", CachedRecordings);
        json.WriteNumber("units", CachedUnits);
        json.WriteEndObject();
        json.WriteExclusions(Excluded);
        json.WriteNotices("warnings", Submission.Notices);
        json.WriteEndObject();
    }
}
