using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Results;

/// <summary>A task's test rows, split after split. Every trial is scored on the same ones.</summary>
internal sealed class TestedRows
{
    private readonly int _classes;
    private readonly int[] _subjects;
    private readonly IReadOnlyList<string> _siteNames;
    private readonly List<int>?[] _bySite;

    public TestedRows(SweepPlan plan, SweepTask task, Cohort cohort)
    {
        (_classes, _siteNames, _bySite) = (task.Classes.Count, cohort.Sites, new List<int>?[cohort.Sites.Count]);
        var labelOf = new int[plan.Classes.Count];
        for (var label = 0; label < _classes; label++)
        {
            labelOf[task.Classes[label]] = label;
        }

        var count = task.Splits.Sum(split => split.Test.Count());
        (Rows, Splits, Labels, _subjects) = (new int[count], new int[count], new int[count], new int[count]);
        for (int split = 0, at = 0; split < task.Splits.Count; split++)
        {
            foreach (var index in task.Splits[split].Test.ToArray())
            {
                var row = plan.Rows[index];
                (Rows[at], Splits[at]) = (index, split);
                (Labels[at], _subjects[at]) = (labelOf[row.Class], cohort.SubjectOf[row.Recording]);
                (_bySite[cohort.SiteOf[row.Recording]] ??= []).Add(at++);
            }
        }

        Size = cohort.SizeOf(count, row => plan.Rows[Rows[row]].Recording);
    }

    /// <summary>Each one's index in <see cref="SweepPlan.Rows"/>.</summary>
    public int[] Rows { get; }

    /// <summary>Each one's index in the task's splits.</summary>
    public int[] Splits { get; }

    /// <summary>Each one's index in the task's classes.</summary>
    public int[] Labels { get; }

    public DataSize Size { get; }

    /// <summary>Joins the splits' scores.</summary>
    public ScoredRows Pool(IReadOnlyList<SplitOutcome> bySplit)
    {
        if (bySplit.Sum(outcome => outcome.Scores!.Values.Length) != Rows.Length * _classes)
        {
            throw new InvalidDataException("The stored scores do not match the experiment's test rows. Run the study again.");
        }

        var (scores, at) = (new Matrix(Rows.Length, _classes), 0);
        foreach (var outcome in bySplit)
        {
            outcome.Scores!.Values.CopyTo(scores.Values, at);
            at += outcome.Scores.Values.Length;
        }

        return new(Labels, _subjects, scores);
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
