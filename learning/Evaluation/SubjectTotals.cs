using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Evaluation;

/// <summary>A line of totals for each subject. The sum of any choice of lines gives the score of those subjects.</summary>
internal sealed class SubjectTotals
{
    private readonly double?[] _areas;
    private readonly int _cells;

    /// <summary>Counts the rows. With no curves, the scores have no AUC.</summary>
    public SubjectTotals(ScoredRows rows, RocCurve?[] curves, Workers workers)
    {
        var (classes, lineOf) = (curves.Length, rows.NumberSubjects(out var count));
        (_areas, _cells) = (Array.ConvertAll(curves, curve => curve?.Area), ConfusionMatrix.Cells(classes));
        (Lines, Subjects) = (new(count, _cells + 2 * classes), new int[count]);
        for (var row = 0; row < rows.Labels.Length; row++)
        {
            var line = lineOf[rows.Subjects[row]];
            Subjects[line] = rows.Subjects[row];
            Lines.Row(line)[ConfusionMatrix.CellOf(rows.Labels[row], rows.Predicted(row), classes)]++;
        }

        workers.For(classes, label =>
        {
            var wins = curves[label]?.WinsBySubject(lineOf, count) ?? [];
            for (var i = 0; i < wins.Length; i++)
            {
                Lines.Row(i / 2)[_cells + 2 * label + i % 2] = wins[i];
            }
        });

        Sum = new double[Lines.Columns];
        for (var subject = 0; subject < count; subject++)
        {
            RowMath.Add(Sum, Lines.Row(subject));
        }

        Whole = new(CountsOf(Sum), RocCurve.MeanArea(curves), count);
    }

    /// <summary>A subject's confusion matrix and then, for each class, the wins of their rows inside and outside it.</summary>
    public Matrix Lines { get; }

    /// <summary>Each line's subject, as the rows number them.</summary>
    public int[] Subjects { get; }

    /// <summary>The sum of all the lines.</summary>
    public double[] Sum { get; }

    public Score Whole { get; }

    public ConfusionMatrix CountsOf(ReadOnlySpan<double> sum)
    {
        var counts = new int[_cells];
        for (var cell = 0; cell < counts.Length; cell++)
        {
            counts[cell] = (int)sum[cell];
        }

        return new(_areas.Length, counts);
    }

    /// <summary>The score of a sum of so many lines.</summary>
    public Score ScoreOf(ReadOnlySpan<double> sum, int subjects)
    {
        var counts = CountsOf(sum);
        return new(counts, Auc(counts, sum[_cells..]), subjects);
    }

    // The first-order AUC: each row keeps the share of pairs that it won in the whole sample, so that no choice of subjects ranks
    // the rows again. The area moves by the change in the mean share inside the class plus the change outside it.
    private double? Auc(ConfusionMatrix chosen, ReadOnlySpan<double> wins)
    {
        var (whole, sum, count) = (Whole.Confusion, 0.0, 0);
        for (var label = 0; label < _areas.Length; label++)
        {
            double inside = chosen.Rows(label), outside = chosen.Total - inside;
            if (_areas[label] is { } area && inside > 0 && outside > 0)
            {
                var shareInside = wins[2 * label] / (2 * inside * (whole.Total - whole.Rows(label)));
                var shareOutside = wins[2 * label + 1] / (2 * outside * whole.Rows(label));
                sum += Math.Clamp(shareInside + shareOutside - area, 0, 1);
                count++;
            }
        }

        return count == 0 ? null : sum / count;
    }
}
