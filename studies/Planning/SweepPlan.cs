using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Learning.Models;
using Biosweep.Signals.Fingerprints;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Studies.Planning;

/// <summary>The rows that a study really has, and the work that follows from them. Made once the features are known.</summary>
/// <param name="Classes">Every class, in the study's order.</param>
/// <param name="Recordings">The recordings that gave rows.</param>
/// <param name="Excluded">All the others, those of the submission included.</param>
/// <param name="DroppedRows">Recordings, beats or events whose label is in no class.</param>
/// <param name="Tables">For each feature set, its table with a line for each of <see cref="Rows"/>.</param>
/// <param name="Trials">
/// The trials, the same in every task: the signal varies slowest, then features, models and grid points.
/// </param>
/// <param name="Tasks">All the classes first, then the pairs.</param>
/// <param name="Jobs">The work. Stored forms, messages and metrics call a job a unit.</param>
internal sealed record SweepPlan(
    IReadOnlyList<string> Classes,
    IReadOnlyList<UsedRecording> Recordings,
    IReadOnlyList<Exclusion> Excluded,
    int DroppedRows,
    IReadOnlyList<StoredTable> Tables,
    IReadOnlyList<Trial> Trials,
    IReadOnlyList<SweepTask> Tasks,
    [property: JsonPropertyName("units")] IReadOnlyList<FitJob> Jobs)
{
    /// <summary>Sorted by site, subject, file and time. Stored beside the JSON, since there may be millions.</summary>
    [JsonIgnore]
    public SweepRows Rows { get; init; } = [];

    /// <summary>
    /// Where the signal is swept, this plan's recordings, rows, tables and tasks are the first variant's, and these hold the
    /// others'. All have the same recordings and the same splits of them.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<SweepPlan>? Others { get; init; }

    /// <summary>The pairs of <see cref="Submission.Recordings"/> that share a signal and are both used; null for none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<SharedSignal>? Copies { get; init; }

    /// <summary>
    /// Where the tables' values lie, in the order of the rows. Null in format 1, which stores each table whole.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<TableChunk>? Chunks { get; init; }

    /// <summary>Null unless the study has sets of its own, whose tables come after the computed ones.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public OwnFindings? Own { get; init; }

    [JsonIgnore]
    public IEnumerable<SweepPlan> Variants => Enumerable.Range(0, 1 + (Others?.Count ?? 0)).Select(For);

    /// <summary>The keys of the blobs from which this variant's tables are read.</summary>
    public IEnumerable<string> TableSources() =>
        Chunks?.Select(chunk => chunk.Key).Distinct() ?? Tables.Select(table => table.Key);

    /// <summary>The columns of a choice of features in this variant.</summary>
    public int WidthOf(string features) =>
        Study.SetsOf(features).Sum(set => Tables.First(table => table.Set == set).Columns.Count);

    /// <summary>The plan with the rows, tables and tasks of one variant.</summary>
    public SweepPlan For(int variant) =>
        variant == 0 ? this : Others![variant - 1] with { Excluded = Excluded, Copies = Copies, Trials = Trials, Jobs = Jobs };
}

/// <summary>A recording that gave rows.</summary>
/// <param name="Index">An index into <see cref="Submission.Recordings"/>.</param>
/// <param name="Features">The key of its cached features.</param>
/// <param name="Facts">What its signal is like.</param>
internal sealed record UsedRecording(int Index, string Features, SignalFacts Facts);

/// <summary>A feature set's table in the store.</summary>
/// <param name="Set">The set.</param>
/// <param name="Key">A hash that stands for its values. Only in format 1 is anything stored under it.</param>
/// <param name="Columns">With several channels, a name starts with its channel.</param>
internal sealed record StoredTable(string Set, string Key, IReadOnlyList<string> Columns);

/// <summary>One choice of signal, features, model and grid point.</summary>
internal sealed record Trial(string Features, string Model, GridPoint Point)
{
    /// <summary>An index into the study's ways of preparing the signal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Variant { get; init; }

    /// <summary>That variant's value of each swept key; null where none is swept.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public JsonElement? Signal { get; init; }

    /// <summary>Such as <c>knn on hudgins: window=0.2, k=6</c>.</summary>
    [JsonIgnore]
    public string Title
    {
        get
        {
            var signal = Signal?.EnumerateObject().Select(key => $"{key.Name}={key.Value}") ?? [];
            var settings = string.Join(", ", signal.Concat(Point.Settings.Select(setting => setting.ToString())));
            return $"{Model} on {Features}{(settings.Length > 0 ? ": " : "")}{settings}";
        }
    }
}

/// <summary>Telling some of the classes apart.</summary>
/// <param name="Classes">Indexes into <see cref="SweepPlan.Classes"/>. Scores have a column for each, in this order.</param>
/// <param name="Splits">The outer splits.</param>
internal sealed record SweepTask(IReadOnlyList<int> Classes, IReadOnlyList<SweepSplit> Splits);

/// <summary>An outer split. Its rows are indexes into <see cref="SweepPlan.Rows"/>.</summary>
internal sealed record SweepSplit(string Name, RowSet Train, RowSet Test)
{
    /// <summary>With <see cref="Study.Adapt"/>, the test recordings' first rows. They train, but are in no inner fold.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RowSet? Adapt { get; init; }
}

/// <summary>Trials that share work, fitted on one split.</summary>
/// <param name="Key">The hash of all its inputs, under which its result is stored.</param>
/// <param name="Task">An index into <see cref="SweepPlan.Tasks"/>.</param>
/// <param name="Split">An index into that task's splits.</param>
/// <param name="Trials">Indexes into <see cref="SweepPlan.Trials"/>, all with one model and choice of features.</param>
/// <param name="Inner">
/// Whether it only rates the trials on inner folds of the training rows, and never sees the test rows. Where scores are
/// calibrated or have a threshold, the other job needs those folds anyway, and does both.
/// </param>
internal sealed record FitJob(string Key, int Task, int Split, IReadOnlyList<int> Trials, bool Inner)
{
    /// <summary>If given, the job names no split or trial: it repeats the whole task with this shuffle of the labels.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? Permutation { get; init; }
}
