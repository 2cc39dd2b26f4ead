using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Planning;

/// <summary>Lays out the sweep over the rows that the recordings gave.</summary>
internal static class Planner
{
    /// <summary>The plan, whose tables and jobs have no keys yet.</summary>
    /// <exception cref="StudyFailedException">A class has no rows left.</exception>
    /// <exception cref="InputException">The split or a model does not fit the rows.</exception>
    public static SweepPlan Plan(Submission submission, GatheredRows gathered)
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

        return new(
            [.. study.KnownClasses.Select(known => known.Name)],
            gathered.Recordings,
            gathered.Excluded,
            gathered.Dropped,
            [.. study.Sets.Select(set => new StoredTable(set, Key: "", gathered.Columns(set)))],
            SweepDesign.TrialsOf(study),
            tasks,
            JobCutter.Cut(study, tasks))
        {
            Rows = rows,
        };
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
