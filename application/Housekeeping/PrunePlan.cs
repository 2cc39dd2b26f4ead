using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using static Biosweep.Wording;

namespace Biosweep.Application.Housekeeping;

/// <summary>What pruning would remove.</summary>
internal sealed record PrunePlan
{
    public const string ExperimentsKind = "experiments";
    public const string RecordingsKind = "recordings";
    public const string LeftoversKind = "leftovers";

    /// <summary>The id of the experiment that the user asked to remove.</summary>
    public required string? AlsoRemove { get; init; }

    public required IReadOnlyList<RemovedExperiment> Experiments { get; init; }

    /// <summary>In an order of removal that may be broken off anywhere.</summary>
    public required IReadOnlyList<BlobBatch> Batches { get; init; }

    /// <summary>A workspace's own files that go.</summary>
    public required IReadOnlyList<FileInfo> Leftovers { get; init; }

    /// <summary>The datasets to which a withdrawal has to be applied first.</summary>
    public required IReadOnlyCollection<DatasetHistory> Unapplied { get; init; }

    /// <summary>How many recordings nothing uses yet, but an upload or a run under way may be about to.</summary>
    public required int Spared { get; init; }

    /// <summary>How many withdrawn recordings stay, because a dataset still lists them.</summary>
    public required int StillUsed { get; init; }

    public required IReadOnlyList<Notice> Warnings { get; init; }

    /// <summary>Whether a version or snapshot that the account keeps holds pruned data.</summary>
    public required Func<RetainedCopy, bool> IsPruned { get; init; }

    /// <summary>The account's copies of data that was pruned before.</summary>
    public IReadOnlyList<RetainedCopy> Copies { get; init; } = [];

    public IEnumerable<BlobEntry> Blobs => Batches.SelectMany(batch => batch.Blobs);

    public IEnumerable<string> ExperimentIds => Experiments.Select(experiment => experiment.Id);

    public IEnumerable<string> Running => Experiments.Where(experiment => experiment.Running).Select(running => running.Id);

    public bool IsEmpty =>
        Leftovers.Count + Unapplied.Count == 0 && !Blobs.Any() && Copies.All(copy => copy.DaysLeft is not null);

    public PrunePlan Only(Func<string, bool> keyGoes) =>
        this with { Batches = [.. Batches.Select(all => all with { Blobs = [.. all.Blobs.Where(blob => keyGoes(blob.Key))] })] };

    public PruneResult Result(bool removed)
    {
        var kinds = Batches.GroupBy(batch => batch.Kind, batch => batch.Blobs).OrderBy(kind => kind.Key == LeftoversKind);
        return new(
            removed, new(kinds.Select(Total)), Experiments, Spared, StillUsed, Copies.Count, [.. Warnings, .. OfCopies()],
            [.. Unapplied.Select(history => $"{history.Name} at {history.Site}")], IsEmpty);

        KeyValuePair<string, KindTotal> Total(IGrouping<string, IReadOnlyList<BlobEntry>> kind)
        {
            var files = kind.Key == LeftoversKind ? Leftovers : [];
            var blobs = kind.SelectMany(batch => batch).ToList();
            var count = kind.Key == ExperimentsKind ? Experiments.Count
                : blobs.DistinctBy(blob => Keys.OwnerOf(blob.Key)).Count();
            return new(kind.Key, new(count + files.Count, blobs.Sum(blob => blob.Bytes) + files.Sum(file => file.Length)));
        }

        IEnumerable<Notice> OfCopies() => Copies.GroupBy(copy => copy.DaysLeft is not null).Select(copies => new Notice(
            "retained",
            copies.Key
                ? $"The account's soft delete still holds {Count(copies.Count(), "copy", "copies")} of pruned data. "
                    + $"Azure erases the last in {Count(copies.Max(copy => copy.DaysLeft!.Value), "day")}."
                : $"The account holds {Count(copies.Count(), "version or snapshot", "versions or snapshots")} of pruned data, "
                    + (removed
                        ? $"such as of {copies.First().Key}, which it would not delete. Check its holds, retention policies "
                            + "and your roles, then prune again."
                        : "which pruning deletes too.")));
    }
}

/// <summary>
/// Blobs of one kind that may be deleted in any order. <c>MayBeNewer</c> says that their format has not been checked yet.
/// </summary>
internal sealed record BlobBatch(string Kind, IReadOnlyList<BlobEntry> Blobs, bool MayBeNewer = false);

internal sealed record KindTotal(int Count, long Bytes);

/// <summary>
/// What pruning removed or would remove. <c>Rewritten</c> are the datasets that are written again without what was withdrawn.
/// </summary>
internal sealed record PruneResult(
    bool Removed,
    OrderedDictionary<string, KindTotal> Kinds,
    IReadOnlyList<RemovedExperiment> Experiments,
    int SparedRecordings,
    int WithdrawnButUsed,
    int RetainedCopies,
    IReadOnlyList<Notice> Warnings,
    IReadOnlyList<string> Rewritten,
    bool IsEmpty);
