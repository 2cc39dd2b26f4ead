using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Results;

/// <summary>A task's test rows, split after split. Trials that prepare the signal alike are scored on the same ones.</summary>
internal sealed class TestedRows
{
    private readonly int _classes;
    private readonly int[] _subjects;
    private readonly IReadOnlyList<string> _siteNames;
    private readonly List<int>?[] _bySite;

    /// <summary>Each split's rows are those of the variant that <paramref name="variants"/> gives for it.</summary>
    public TestedRows(SweepPlan plan, int index, IReadOnlyList<int> variants, Cohort cohort)
    {
        var task = plan.Tasks[index];
        (_classes, _siteNames, _bySite) = (task.Classes.Count, cohort.Sites, new List<int>?[cohort.Sites.Count]);
        var labelOf = new int[plan.Classes.Count];
        for (var label = 0; label < _classes; label++)
        {
            labelOf[task.Classes[label]] = label;
        }

        int[][] tests = [.. variants.Select((variant, split) => plan.For(variant).Tasks[index].Splits[split].Test.ToArray())];
        var count = tests.Sum(test => test.Length);
        (Rows, Splits, Labels, _subjects) = (new int[count], new int[count], new int[count], new int[count]);
        Recordings = new int[count];
        for (int split = 0, at = 0; split < tests.Length; split++)
        {
            var rows = plan.For(variants[split]).Rows;
            foreach (var row in tests[split])
            {
                var (recording, label, _) = rows[row];
                (Rows[at], Splits[at], Recordings[at]) = (row, split, recording);
                (Labels[at], _subjects[at]) = (rows[row].IsExtra ? label : labelOf[label], cohort.SubjectOf[recording]);
                (_bySite[cohort.SiteOf[recording]] ??= []).Add(at++);
            }
        }

        Size = cohort.SizeOf(count, row => Recordings[row]);
    }

    /// <summary>Each one's index in the <see cref="SweepPlan.Rows"/> of its split's variant.</summary>
    public int[] Rows { get; }

    /// <summary>Each one's index in the submission's recordings.</summary>
    public int[] Recordings { get; }

    /// <summary>Each one's index in the task's splits.</summary>
    public int[] Splits { get; }

    /// <summary>Each one's index in the task's classes, or −1 for an extra beat.</summary>
    public int[] Labels { get; }

    public DataSize Size { get; }

    /// <summary>Joins the splits' scores.</summary>
    public ScoredRows Pool(IReadOnlyList<SplitOutcome> bySplit)
    {
        if (bySplit.Sum(outcome => outcome.Scores!.Values.Length) != Rows.Length * _classes)
        {
            throw new InvalidDataException("The stored scores do not match the experiment's test rows. Run the study again.");
        }

        var rows = new ScoredRows(Labels, _subjects, Matrix.Stack([.. bySplit.Select(outcome => outcome.Scores!)]));
        return bySplit[0].Threshold is null ? rows : rows.DecidedBy(row => bySplit[Splits[row]].Threshold!);
    }

    /// <summary>Scores pooled rows as a whole and site by site.</summary>
    public SiteScores BySite(ScoredRows rows, Func<ScoredRows, Score> score)
    {
        var (pooled, sites) = (score(rows), new List<SiteScore>());
        for (var site = 0; site < _bySite.Length; site++)
        {
            if (_bySite[site] is { } own)
            {
                sites.Add(new(_siteNames[site], own.Count == Rows.Length ? pooled : score(rows.TakeRows(own.ToArray()))));
            }
        }

        return new(pooled, sites);
    }
}
