using Biosweep.Signals;
using Biosweep.Signals.Features;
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
        SweepRows[] rows = [.. Enumerable.Range(0, study.Variants).Select(gathered.Rows)];
        Array.ForEach(rows, own => RequireEveryClass(study, own, gathered.Excluded));
        var (tasks, problems) = TaskPlanner.Plan(study, submission.Recordings, rows);
        if (problems.Count > 0)
        {
            throw new InputException([.. problems, .. Exclusions(gathered.Excluded)]);
        }

        var plans = rows.Select((own, variant) =>
        {
            var recordings = gathered.Recordings(variant);
            var channels = submission.For(variant).Recordings[recordings[0].Index].Channels;
            return new SweepPlan(
                [.. study.KnownClasses.Select(known => known.Name)], recordings, Excluded: [], gathered.Dropped(variant),
                [
                    .. study.Sets.Select(set => new StoredTable(set, Key: "", ColumnsOf(set, channels, study.Beats))),
                    .. study.OwnSets.Select(set => new StoredTable(set, Key: "", gathered.Own.ColumnsOf(set))),
                ],
                Trials: [], tasks[variant], Jobs: [])
            {
                Rows = own,
            };
        }).ToList();
        return plans[0] with
        {
            Excluded = gathered.Excluded,
            Copies = gathered.Copies() is [_, ..] copies ? copies : null,
            Own = study.OwnSets.Count > 0 ? OwnFindings.Of(submission, gathered, rows) : null,
            Trials = SweepDesign.TrialsOf(study),
            Jobs = JobCutter.Cut(study, tasks[0]),
            Others = plans.Count > 1 ? plans[1..] : null,
        };
    }

    /// <exception cref="StudyFailedException">A class has no rows.</exception>
    public static void RequireEveryClass(Study study, SweepRows rows, IReadOnlyList<Exclusion> excluded, params Problem[] hints)
    {
        var present = new bool[study.KnownClasses.Count];
        foreach (var row in rows.Kinds)
        {
            if (row.IsComplete)
            {
                present[row.Class] = true;
            }
        }

        var cause = study.ScoresDetection ? "no usable recording has a beat of it that was detected"
            : study.Events is null ? "no usable recording is left that has rows of it"
            : "no usable recording has an event of it that is long enough, once trimmed, to give a row";
        cause += study.Signal.Window is >= 10 and var window ? Sentence.Of($" (`window` is in seconds, and is {window})") : "";
        Problem[] empty = [.. study.KnownClasses.Where((_, i) => !present[i])
            .Select(gone => new Problem("classes", $"Class {gone.Name} is empty: {cause}."))];
        if (empty.Length > 0)
        {
            throw new StudyFailedException([.. hints, .. empty, .. Exclusions(excluded)]);
        }
    }

    // Exclusions are why the rows are fewer than the manifests promised, and no result will list them.
    public static IEnumerable<Problem> Exclusions(IReadOnlyList<Exclusion> excluded)
    {
        const int Shown = 20;
        var more = excluded.Count - Shown;
        return excluded.Take(Shown)
            .Select(gone => new Problem("", $"{gone.File} of {gone.Site} was excluded. {gone.Reason}"))
            .Concat(more > 0 ? [new("", $"{more} more recordings were excluded.")] : []);
    }

    private static string[] ColumnsOf(string set, IReadOnlyList<ChannelChoice> channels, BeatWindow? beats) =>
    [
        .. FeatureSets.Find(set)!.Columns([.. channels.Select(channel => channel.Name ?? $"channel{channel}")], beats)
            .Select(column => column.Name),
    ];
}
