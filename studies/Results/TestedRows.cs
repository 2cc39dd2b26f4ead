using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Results;

/// <summary>A task's test rows, split after split. Trials that prepare the signal alike are scored on the same ones.</summary>
internal sealed class TestedRows
{
    private readonly Cohort _cohort;
    private readonly int[] _subjects;
    private readonly List<Run> _runs = [];

    /// <summary>Each split's rows are those of the variant that <paramref name="variants"/> gives for it.</summary>
    public TestedRows(SweepPlan plan, int index, IReadOnlyList<int> variants, Cohort cohort)
    {
        var labelOf = new int[plan.Classes.Count];
        foreach (var (label, known) in plan.Tasks[index].Classes.Index())
        {
            labelOf[known] = label;
        }

        SweepPlan[] plans = [.. variants.Select(plan.For)];
        var count = plans.Select((own, split) => own.Tasks[index].Splits[split].Test.Count()).Sum();
        (_cohort, Labels, _subjects) = (cohort, new int[count], new int[count]);
        for (int split = 0, at = 0; split < plans.Length; split++)
        {
            var (rows, run) = (plans[split].Rows, default(Run));
            foreach (var row in plans[split].Tasks[index].Splits[split].Test.ToArray())
            {
                var kind = rows.Kinds[rows.KindOf[row]];
                if (run is null || run.Recording != kind.Recording || run.FirstRow + run.Count != row)
                {
                    _runs.Add(run = new(at, split, kind.Recording, row));
                }

                run.Count++;
                (Labels[at], _subjects[at]) = (kind.IsExtra ? kind.Class : labelOf[kind.Class], cohort.SubjectOf[kind.Recording]);
                at++;
            }
        }

        UsedRecordings = [.. _runs.Select(run => run.Recording).Distinct()];
        Size = cohort.SizeOf(count, UsedRecordings);
    }

    /// <summary>Each one's index in the <see cref="SweepPlan.Rows"/> of its split's variant.</summary>
    public int[] Rows => field ??= [.. _runs.SelectMany(run => Enumerable.Range(run.FirstRow, run.Count))];

    /// <summary>Each one's index in the submission's recordings.</summary>
    public int[] Recordings => field ??= [.. _runs.SelectMany(run => Enumerable.Repeat(run.Recording, run.Count))];

    /// <summary>Each one's index in the task's splits.</summary>
    public int[] Splits => field ??= [.. _runs.SelectMany(run => Enumerable.Repeat(run.Split, run.Count))];

    /// <summary>Each one's index in the task's classes, or −1 for an extra beat.</summary>
    public int[] Labels { get; }

    /// <summary>The recordings that have any, each once.</summary>
    public int[] UsedRecordings { get; }

    public DataSize Size { get; }

    /// <summary>The rows with a line of scores for each, and what each split made of them.</summary>
    public ScoredRows Scored(Matrix scores, IReadOnlyList<SplitOutcome> bySplit)
    {
        var rows = new ScoredRows(Labels, _subjects, scores);
        return bySplit[0].Threshold is null ? rows : rows.DecidedBy(row => bySplit[Splits[row]].Threshold!);
    }

    /// <summary>The counts of each group that has rows, in order of the groups, given each recording's group.</summary>
    public IEnumerable<(int Group, ConfusionMatrix Counts)> CountBy(int[] groupOf, ScoredRows rows) =>
        Divide(groupOf).Select(runs => (runs.Key, rows.Count(runs.Select(run => run.Start..(run.Start + run.Count)))));

    /// <summary>The rows themselves of those groups.</summary>
    public IEnumerable<(int Group, ScoredRows Rows)> RowsBy(int[] groupOf, ScoredRows rows) => Divide(groupOf).Select(runs =>
        (runs.Key, rows.TakeRows([.. runs.SelectMany(run => Enumerable.Range(run.Start, run.Count))])));

    /// <summary>Scores the rows as a whole and site by site.</summary>
    public SiteScores BySite(ScoredRows rows, Func<ScoredRows, Score> score)
    {
        var pooled = score(rows);
        return new(pooled, Size.Sites == 1
            ? [new(_cohort.Sites[_cohort.SiteOf[UsedRecordings[0]]], pooled)]
            : [.. RowsBy(_cohort.SiteOf, rows).Select(site => new SiteScore(_cohort.Sites[site.Group], score(site.Rows)))]);
    }

    private IEnumerable<IGrouping<int, Run>> Divide(int[] groupOf) =>
        _runs.GroupBy(run => groupOf[run.Recording]).OrderBy(runs => runs.Key);

    /// <summary>Successive rows of one recording in one split, from a place among the tested rows and among the plan's.</summary>
    private sealed record Run(int Start, int Split, int Recording, int FirstRow)
    {
        public int Count { get; set; }
    }
}
