using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Evaluation;

/// <summary>Compares trials on the same resamplings of subjects, so that the luck of who was drawn cancels.</summary>
internal static class PercentileTies
{
    /// <summary>
    /// For each trial, whether it cannot be told from the first: the 95% interval of the difference in balanced accuracy
    /// reaches zero. The trials may have been tested on different rows, but must number the subjects alike.
    /// </summary>
    public static bool[] Of(int trials, Func<int, ScoredRows> rowsOf, ulong seed, Workers workers)
    {
        var classes = rowsOf(0).Scores.Columns;
        var bySubject = CountBySubject(trials, rowsOf, classes);
        var caughtUp = new int[trials];
        if (trials > 1)
        {
            Bootstrap.Run(bySubject, seed, workers, (_, sums) =>
            {
                var top = BalancedAccuracy(sums.AsSpan(0, 2 * classes));
                for (var trial = 0; trial < caughtUp.Length; trial++)
                {
                    // A resampling in which either trial has no row gives NaN, and shows no difference.
                    if (!(top - BalancedAccuracy(sums.AsSpan(2 * trial * classes, 2 * classes)) > Selection.Rounding))
                    {
                        Interlocked.Increment(ref caughtUp[trial]);
                    }
                }
            });
        }

        var ties = new bool[trials];
        for (var trial = 0; trial < ties.Length; trial++)
        {
            ties[trial] = trial == 0 || bySubject.Rows < 2 || caughtUp[trial] >= Bootstrap.Tail * Bootstrap.Resamplings;
        }

        return ties;
    }

    private static double BalancedAccuracy(ReadOnlySpan<double> counts)
    {
        var (sum, present) = (0.0, 0);
        for (var i = 0; i < counts.Length; i += 2)
        {
            sum += counts[i + 1] / Math.Max(counts[i], 1);
            present += counts[i] > 0 ? 1 : 0;
        }

        return sum / present;
    }

    // A subject's line holds, for each trial and class, the number of rows and then the number that were right.
    private static Matrix CountBySubject(int trials, Func<int, ScoredRows> rowsOf, int classes)
    {
        var (lines, bySubject) = (new List<double[]>(), new Dictionary<int, double[]>());
        for (var trial = 0; trial < trials; trial++)
        {
            var rows = rowsOf(trial);
            var (labels, subjects, _) = rows;
            double[]? line = null;
            for (var row = 0; row < labels.Length; row++)
            {
                if ((line is null || subjects[row] != subjects[row - 1]) && !bySubject.TryGetValue(subjects[row], out line))
                {
                    lines.Add(bySubject[subjects[row]] = line = new double[2 * trials * classes]);
                }

                if (labels[row] != ConfusionMatrix.NoClass)
                {
                    var cell = 2 * (trial * classes + labels[row]);
                    line[cell]++;
                    line[cell + 1] += rows.Predicted(row) == labels[row] ? 1 : 0;
                }
            }
        }

        var table = new Matrix(lines.Count, 2 * trials * classes);
        for (var subject = 0; subject < lines.Count; subject++)
        {
            lines[subject].CopyTo(table.Row(subject));
        }

        return table;
    }
}
