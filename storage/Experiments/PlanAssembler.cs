using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>Makes a plan from what the batches say of their recordings. It reads no value, and only names their chunks.</summary>
internal static class PlanAssembler
{
    /// <summary>The recordings' rows, from their batches' files.</summary>
    /// <exception cref="DamagedBlobException">One of those is damaged or gone.</exception>
    public static async Task<GatheredRows> GatherAsync(
        IStore store, Submission submission, IReadOnlyList<RecordingBatch> batches, CancellationToken cancellation) => Gather(
        submission,
        await OwnTableFile.ReadAsync(store, submission, cancellation),
        batches,
        await Concurrently.MapAsync(
            batches, StoreExtensions.Concurrency, batch => BatchFile.ReadAsync(store, batch.Key, cancellation), cancellation));

    /// <summary>The same, given the rows of each batch's recordings.</summary>
    public static GatheredRows Gather(
        Submission submission, OwnValues values, IReadOnlyList<RecordingBatch> batches, RecordingRows[][] rows)
    {
        var count = submission.Recordings.Count;
        var (keys, answers) = (new string[count][], new RecordingRows[count][]);
        foreach (var (batch, own) in batches.Zip(rows))
        {
            for (var i = 0; i < own.Length; i++)
            {
                var variant = Math.DivRem(batch.Indexes[i], count, out var recording);
                (keys[recording] ??= new string[submission.Study.Variants])[variant] = batch.Features[i];
                (answers[recording] ??= new RecordingRows[submission.Study.Variants])[variant] = own[i];
            }
        }

        var (gathered, readsSignals) = (new GatheredRows(submission, values), submission.Study.ReadsSignals);
        for (var i = 0; i < count; i++)
        {
            if (!RowRecipe.IsWanted(submission.Study, submission.Recordings[i]))
            {
                gathered.Drop();
            }
            else
            {
                RequireSoundCopy(submission, submission.Recordings[i], answers[i]);
                gathered.Add(i, readsSignals ? keys[i] : [""], readsSignals ? answers[i] : [values.RowsOf(i)]);
            }
        }

        return gathered;
    }

    /// <summary>Plans the sweep, and gives its tables and jobs their keys.</summary>
    public static SweepPlan Assemble(Submission submission, GatheredRows gathered)
    {
        var plan = Planner.Plan(submission, gathered);
        RequireWithinLimits(submission.Study, plan);
        plan.Rows.ReleaseWorkingMemory();
        plan = Locate(plan, 0) with { Others = plan.Others?.Select((other, i) => Locate(other, i + 1)).ToList() };
        return plan with { Jobs = JobKeys.Assign(submission, plan) };

        SweepPlan Locate(SweepPlan own, int variant)
        {
            var (parts, study) = (gathered.Parts(variant), submission.Study);
            var groups = study.Normalise is null ? null : TableLoader.NormalisingGroups(submission, own);
            return own with
            {
                Tables = [.. own.Tables.Select((table, index) => table with { Key = TableKey(table.Set, index) })],
                Chunks = TableChunk.Merge(parts.SelectMany(part => part.Chunks)),
            };

            string TableKey(string set, int index)
            {
                var within = study.IsNormalised(set) ? groups : null;
                return study.IsOwn(set)
                    ? KeyOf([FeatureFile.Digest(gathered.Own.ValuesOf(set, own.Rows))], [own.Rows.Length], within)
                    : KeyOf([.. parts.Select(one => one.Digests[index])], [.. parts.Select(one => one.Origins.Length)], within);
            }
        }
    }

    // A study's own files are stored without waiting for the disk, so a power cut can damage the copies.
    private static void RequireSoundCopy(Submission submission, PinnedRecording recording, RecordingRows[]? variants)
    {
        if (variants?.Any(rows => Exclusion.IsOfDamage(rows.Fault)) == true
            && submission.Sources.ElementAtOrDefault(recording.Source) is { Dataset: null })
        {
            throw new StudyFailedException(
                $"The store's copy of {recording.File} is damaged or gone. Run the study again, which stores it anew.");
        }
    }

    // A submission is refused sooner, but it cannot count beats that are yet to be found.
    private static void RequireWithinLimits(Study study, SweepPlan plan)
    {
        var faults = from own in plan.Variants
                     from choice in study.Features
                     select StudyLimits.TableFault(choice, own.Rows.Length, own.WidthOf(choice), study.Variants);
        if (faults.OfType<string>().FirstOrDefault() is { } fault)
        {
            throw new InputException("features", fault);
        }
    }

    // Of the values and not of their chunks, so that units are found again when a study gains a feature set.
    private static string KeyOf(UInt128[] digests, int[] counts, int[]? groups)
    {
        var content = new BinaryEnvelopeWriter(20L * counts.Length + 4L * (groups?.Length ?? 0));
        content.WriteArray<UInt128>(digests);
        content.WriteArray<int>(counts);
        content.WriteArray<int>(groups);
        return Keys.Tables + Keys.Hash(content.Seal().Span);
    }
}
