using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Evaluation;

/// <summary>Percentile intervals of every metric, from resamplings of the subjects.</summary>
internal static class IntervalEstimate
{
    public static Intervals Of(ScoredRows rows, RocArea?[] areas, ulong seed, Workers workers)
    {
        var classes = rows.Scores.Columns;
        var whole = ConfusionMatrix.Of(rows.Labels, rows.Scores);
        var bySubject = CountBySubject(rows, areas);

        // One subject resamples to itself, and an interval of no width would claim certainty.
        var matrices = new ConfusionMatrix[bySubject.Rows > 1 ? Bootstrap.Resamplings : 0];
        var aucs = new double?[matrices.Length];
        if (matrices.Length > 0)
        {
            Bootstrap.Run(bySubject, seed, workers, (resampling, sums) =>
            {
                var counts = new int[ConfusionMatrix.Cells(classes)];
                for (var cell = 0; cell < counts.Length; cell++)
                {
                    counts[cell] = (int)sums[cell];
                }

                matrices[resampling] = new(classes, counts);
                aucs[resampling] = Auc(areas, whole, matrices[resampling], sums.AsSpan(counts.Length));
            });
        }

        return new(
            Middle(matrices.Length, i => matrices[i].Accuracy),
            Middle(matrices.Length, i => matrices[i].BalancedAccuracy),
            Middle(matrices.Length, i => matrices[i].MacroF1),
            Middle(matrices.Length, i => aucs[i]),
            ByClass((matrix, label) => matrix.Sensitivity(label)),
            ByClass((matrix, label) => matrix.Specificity(label)),
            ByClass((matrix, label) => matrix.Precision(label)));

        Interval?[] ByClass(Func<ConfusionMatrix, int, double?> metric)
        {
            var intervals = new Interval?[classes];
            for (var label = 0; label < classes; label++)
            {
                intervals[label] = Middle(matrices.Length, i => metric(matrices[i], label));
            }

            return intervals;
        }
    }

    // A subject's line holds its confusion matrix and then, for each class, the wins of its rows inside and outside that class.
    private static Matrix CountBySubject(ScoredRows rows, RocArea?[] areas)
    {
        var (classes, cells) = (areas.Length, ConfusionMatrix.Cells(areas.Length));
        var subjects = rows.NumberSubjects(out var count);
        var table = new Matrix(count, cells + 2 * classes);
        for (var row = 0; row < subjects.Length; row++)
        {
            var line = table.Row(subjects[row]);
            line[ConfusionMatrix.CellOf(rows.Labels[row], rows.Predicted(row), classes)]++;
            for (var label = 0; label < classes; label++)
            {
                line[cells + 2 * label + (rows.Labels[row] == label ? 0 : 1)] += areas[label]?.Wins[row] ?? 0;
            }
        }

        return table;
    }

    // The first-order AUC: each drawn row keeps the share of pairs that it won in the whole sample, so no resampling ranks the
    // rows again. The area moves by the change in the mean share inside the class plus the change outside it.
    private static double? Auc(RocArea?[] areas, ConfusionMatrix whole, ConfusionMatrix drawn, ReadOnlySpan<double> wins)
    {
        var (sum, count) = (0.0, 0);
        for (var label = 0; label < areas.Length; label++)
        {
            double inside = drawn.Rows(label), outside = drawn.Total - inside;
            if (areas[label] is { } area && inside > 0 && outside > 0)
            {
                var shareInside = wins[2 * label] / (2 * inside * (whole.Total - whole.Rows(label)));
                var shareOutside = wins[2 * label + 1] / (2 * outside * whole.Rows(label));
                sum += Math.Clamp(shareInside + shareOutside - area.Area, 0, 1);
                count++;
            }
        }

        return count == 0 ? null : sum / count;
    }

    // Resamplings in which the metric has nothing under it are left out.
    private static Interval? Middle(int resamplings, Func<int, double?> metric)
    {
        var (values, count) = (new double[resamplings], 0);
        for (var i = 0; i < resamplings; i++)
        {
            if (metric(i) is { } value)
            {
                values[count++] = value;
            }
        }

        Array.Sort(values, 0, count);
        var beyond = (int)((count - 1) * Bootstrap.Tail);
        return count == 0 ? null : new(values[beyond], values[count - 1 - beyond]);
    }
}
