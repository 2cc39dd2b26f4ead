using Biosweep.Grains.Experiments;
using Biosweep.Grains.Recordings;
using Biosweep.Grains.Studies;
using Biosweep.Storage;
using Biosweep.Storage.Stores;

namespace Biosweep.Grains.Planning;

/// <summary>Joins the recordings' cached features into tables, and lays out the sweep over them.</summary>
internal static class Planner
{
    /// <summary>The recordings' rows, from the cache.</summary>
    /// <param name="store">The store.</param>
    /// <param name="submission">The study and its recordings.</param>
    /// <param name="faults">For each recording, why it has no cached features, or null.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="DamagedBlobException">Some features are not in the cache.</exception>
    public static async Task<GatheredRows> GatherAsync(
        IStore store, Submission submission, string?[] faults, CancellationToken cancellation)
    {
        var keys = submission.Recordings.Select(recording => recording.FeaturesKeyFor(submission.Study)).ToArray();
        var cached = await Concurrently.MapAsync(
            [.. keys.Select((key, i) => faults[i] is null ? key : null)],
            StoreExtensions.Concurrency,
            async key => key is null ? null : CachedFeatures.Decode(key, await store.RequireAsync(key, cancellation)),
            cancellation);

        var gathered = new GatheredRows(submission);
        for (var i = 0; i < keys.Length; i++)
        {
            if (keys[i] is { } key)
            {
                gathered.Add(i, key, cached[i] ?? new() { Fault = faults[i] });
            }
            else
            {
                gathered.Drop();
            }
        }

        return gathered;
    }

    /// <summary>The plan, and its tables as they are to be stored.</summary>
    /// <exception cref="StudyFailedException">A class has no rows left.</exception>
    /// <exception cref="InputException">The split or a model does not fit the rows.</exception>
    public static Planned Plan(Submission submission, GatheredRows gathered)
    {
        var study = submission.Study;
        var rows = gathered.Rows();
        RequireEveryClass(submission, gathered, rows);

        var design = new SweepDesign(study, submission.Recordings, rows);
        var (tasks, problems) = design.Make();
        if (problems.Count > 0)
        {
            throw new InputException([.. problems, .. Exclusions(gathered)]);
        }

        var (tables, contents) = (new List<StoredTable>(), new List<ReadOnlyMemory<byte>>());
        foreach (var set in study.Sets)
        {
            contents.Add(TableFile.Encode(gathered.Blocks(tables.Count)));
            tables.Add(new(set, Keys.Tables + Keys.Hash(contents[^1].Span), gathered.Columns(set)));
        }

        var plan = new SweepPlan(
            [.. study.KnownClasses.Select(known => known.Name)],
            gathered.Recordings,
            gathered.Excluded,
            gathered.Dropped,
            tables,
            SweepDesign.TrialsOf(study),
            tasks,
            UnitCutter.Cut(study, design, tasks, tables));
        return new(plan with { Rows = rows }, contents);
    }

    private static void RequireEveryClass(Submission submission, GatheredRows gathered, SweepRow[] rows)
    {
        var classes = submission.Study.KnownClasses;
        var present = new bool[classes.Count];
        foreach (var row in rows)
        {
            present[row.Class] = true;
        }

        Problem[] empty = [.. classes.Where((_, i) => !present[i]).Select(gone =>
            new Problem("classes", $"Class {gone.Name} is empty: no usable recording is left that has rows of it."))];
        if (empty.Length > 0)
        {
            throw new StudyFailedException([.. empty, .. Exclusions(gathered)]);
        }
    }

    // Exclusions are why the rows are fewer than the manifests promised, and no result will list them.
    private static IEnumerable<Problem> Exclusions(GatheredRows gathered)
    {
        const int Shown = 20;
        var more = gathered.Excluded.Count - Shown;
        return gathered.Excluded.Take(Shown)
            .Select(gone => new Problem("", $"{gone.File} of {gone.Site} was excluded. {gone.Reason}"))
            .Concat(more > 0 ? [new("", $"{more} more recordings were excluded.")] : []);
    }
}

/// <summary>A plan, and the content of each of its tables.</summary>
internal sealed record Planned(SweepPlan Plan, IReadOnlyList<ReadOnlyMemory<byte>> Tables);
