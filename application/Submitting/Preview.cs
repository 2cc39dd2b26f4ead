using System.Text.Json.Serialization;
using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results.Json;
using Biosweep.Studies.Rows;

namespace Biosweep.Application.Submitting;

/// <summary>
/// What <c>run --dry-run</c> shows. Once every recording's features are cached it is exact; until then, rows are an upper bound.
/// </summary>
internal sealed record Preview(
    string Name, bool Exact, int Recordings, int Rows, IReadOnlyList<ClassRows> Classes, IReadOnlyList<SplitRows> Splits,
    int Tasks, int Trials, int Units, CachedWork Cached, IReadOnlyList<ExclusionJson> Excluded, IReadOnlyList<Notice> Warnings,
    IReadOnlyList<string> Sites, bool Nested)
{
    /// <summary>Null if the rows cannot be told before the recordings are read.</summary>
    public CostEstimate? Estimate { get; init; }

    public static async Task<Preview> OfAsync(
        Backend backend, RunRequest request, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var store = backend.Store;
        await StoredFormat.CheckAsync(store, cancellation);
        var prepared = await Submitter.PrepareAsync(backend, request with { DryRun = true }, progress, cancellation);
        var (_, submission, forecast) = prepared;
        var study = submission.Study;
        var batches = RecordingBatch.Of(submission);
        var rows = await Concurrently.MapAsync(batches, StoreExtensions.Concurrency, CachedRowsAsync, cancellation);
        var (wanted, cached) = (batches.Sum(batch => batch.Features.Length), rows.Sum(own => own.Length));
        var plan = cached < wanted ? null
            : PlanAssembler.Assemble(
                submission, PlanAssembler.Gather(submission, new(submission, prepared.Tables), batches, rows));
        var tasks = plan?.Tasks ?? forecast?.Tasks ?? [];
        var splits = tasks is [var all, ..] ? all.Splits : [];
        var units = await StoredAsync([.. (plan?.Jobs ?? []).Select(job => job.Key)]);
        ClassRows[] classes = [.. study.KnownClasses.Select((known, i) =>
            new ClassRows(known.Name, plan?.Rows.Count(row => row.Class == i) ?? forecast?.RowsByClass[i] ?? 0))];
        return new(
            study.Name, plan is not null, study.ReadsSignals ? wanted / study.Variants : plan!.Recordings.Count,
            classes.Sum(known => known.Rows), classes,
            [.. splits.Select(split => new SplitRows(split.Name, split.Train.Count(), split.Test.Count()))],
            tasks.Count, SweepDesign.TrialsOf(study).Count, JobCutter.Cut(study, tasks).Count,
            new(cached / study.Variants, units.Count),
            [.. (plan?.Excluded ?? forecast?.Excluded ?? submission.Excluded).Select(ExclusionJson.Of)],
            [.. plan?.Own?.Warnings ?? [], .. submission.Notices],
            [.. submission.Sources.Select(source => source.Site).Distinct()], study.Nested)
        {
            Estimate = CostEstimate.Of(prepared, plan, uncached: 1 - (double)cached / Math.Max(wanted, 1), units.ToHashSet()),
        };

        async Task<RecordingRows[]> CachedRowsAsync(RecordingBatch batch)
        {
            if (await BatchFile.IsWholeAsync(store, batch.Key, cancellation))
            {
                return await BatchFile.ReadAsync(store, batch.Key, cancellation);
            }

            var found = await Concurrently.MapAsync(
                batch.Features, atOnce: 4, key => FeatureFile.TryReadAsync(store, key, cancellation), cancellation);
            return [.. found.OfType<RecordingRows>().Select(own => own with { Blocks = [] })];
        }

        async Task<List<string>> StoredAsync(string[] keys)
        {
            var found = await Concurrently.MapAsync(
                keys, StoreExtensions.Concurrency, async key => await store.HasEnvelopeAsync(key, cancellation) ? key : null,
                cancellation);
            return [.. found.OfType<string>()];
        }
    }
}

internal sealed record ClassRows(string Name, int Rows);

internal sealed record SplitRows(string Name, int Train, int Test);

internal sealed record CachedWork(int Recordings, int Units);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Preview))]
internal sealed partial class PreviewJson : JsonSerializerContext;
