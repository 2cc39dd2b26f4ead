using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Evaluation;

/// <summary>Compares trials on the same resamplings of subjects, so that the luck of who was drawn cancels.</summary>
internal static class PairedComparison
{
    /// <summary>
    /// For each trial, whether it cannot be told from <paramref name="best"/>: the 95% interval of the difference in balanced
    /// accuracy reaches zero. The trials must have been tested on the same rows.
    /// </summary>
    public static bool[] Ties(IReadOnlyList<ScoredRows> trials, int best, ulong seed, Workers workers)
    {
        var classes = trials[best].Scores.Columns;
        var bySubject = CountBySubject(trials, classes);
        var caughtUp = new int[trials.Count];
        if (trials.Count > 1)
        {
            Bootstrap.Run(bySubject, seed, workers, (_, sums) =>
            {
                for (var trial = 0; trial < caughtUp.Length; trial++)
                {
                    var lead = 0.0;
                    for (var label = 0; label < classes; label++)
                    {
                        var moreRight = sums[(best + 1) * classes + label] - sums[(trial + 1) * classes + label];
                        lead += moreRight / Math.Max(sums[label], 1);
                    }

                    if (lead <= Selection.Rounding)
                    {
                        Interlocked.Increment(ref caughtUp[trial]);
                    }
                }
            });
        }

        var ties = new bool[trials.Count];
        for (var trial = 0; trial < ties.Length; trial++)
        {
            ties[trial] = trial == best || bySubject.Rows < 2 || caughtUp[trial] >= Bootstrap.Tail * Bootstrap.Resamplings;
        }

        return ties;
    }

    // A subject's line holds its rows in each class and then, for each trial, how many of them that trial got right.
    private static Matrix CountBySubject(IReadOnlyList<ScoredRows> trials, int classes)
    {
        var labels = trials[0].Labels;
        var subjects = trials[0].NumberSubjects(out var count);
        var table = new Matrix(count, (trials.Count + 1) * classes);
        for (var row = 0; row < labels.Length; row++)
        {
            var line = table.Row(subjects[row]);
            line[labels[row]]++;
            for (var trial = 0; trial < trials.Count; trial++)
            {
                line[(trial + 1) * classes + labels[row]] += trials[trial].Predicted(row) == labels[row] ? 1 : 0;
            }
        }

        return table;
    }
}
