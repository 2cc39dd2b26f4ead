namespace Biosweep.Learning.Evaluation;

/// <summary>
/// Counts of rows by true and predicted class, and the metrics that follow from them, as fractions. A ratio with nothing under it
/// is null, and means are over the classes that have a row.
/// </summary>
public sealed class ConfusionMatrix
{
    private readonly int[] _counts;

    /// <summary>Wraps counts, without copying them: a line for each true class, with a cell for each predicted one.</summary>
    internal ConfusionMatrix(int classes, int[] counts)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(classes);
        ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Length, (long)classes * classes);
        (Classes, _counts) = (classes, counts);
        Total = Sum(0, 1, counts.Length);
    }

    /// <summary>The number of classes.</summary>
    public int Classes { get; }

    /// <summary>The number of rows.</summary>
    public int Total { get; }

    /// <summary>The share of rows that are right.</summary>
    public double? Accuracy => Ratio(Sum(0, Classes + 1, Classes), Total);

    /// <summary>The mean of the classes' sensitivities.</summary>
    public double? BalancedAccuracy => MeanOverPresent(static (matrix, label) => matrix.Sensitivity(label));

    /// <summary>The mean of the classes' F1.</summary>
    public double? MacroF1 => MeanOverPresent(static (matrix, label) => matrix.F1(label));

    /// <summary>The first of the classes with the most rows.</summary>
    internal int LargestClass
    {
        get
        {
            var largest = 0;
            for (var label = 1; label < Classes; label++)
            {
                largest = Rows(label) > Rows(largest) ? label : largest;
            }

            return largest;
        }
    }

    /// <summary>What always answering <see cref="LargestClass"/> would give on the same rows.</summary>
    internal ConfusionMatrix Baseline
    {
        get
        {
            var (counts, answer) = (new int[_counts.Length], LargestClass);
            for (var label = 0; label < Classes; label++)
            {
                counts[label * Classes + answer] = Rows(label);
            }

            return new(Classes, counts);
        }
    }

    /// <summary>The number of rows of one class that were given another, or the same.</summary>
    public int this[int truth, int predicted] => _counts.AsSpan(truth * Classes, Classes)[predicted];

    /// <summary>
    /// Counts predictions: in each row of <paramref name="scores"/> the highest wins, and the first wins a tie.
    /// </summary>
    internal static ConfusionMatrix Of(ReadOnlySpan<int> labels, Matrix scores)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Length, scores.Rows);
        var counts = new int[scores.Columns * scores.Columns];
        for (var row = 0; row < labels.Length; row++)
        {
            counts[labels[row] * scores.Columns + Winner(scores.Row(row))]++;
        }

        return new(scores.Columns, counts);
    }

    /// <summary>The counts of two sets of rows together.</summary>
    internal ConfusionMatrix Plus(ConfusionMatrix other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Classes, Classes);
        var counts = new int[_counts.Length];
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = _counts[i] + other._counts[i];
        }

        return new(Classes, counts);
    }

    /// <summary>The number of rows that truly are of a class.</summary>
    public int Rows(int label) => Sum(label * Classes, 1, Classes);

    /// <summary>The share of a class's rows that were given that class; also called recall.</summary>
    public double? Sensitivity(int label) => Ratio(this[label, label], Rows(label));

    /// <summary>The share of the other classes' rows that were not given this class.</summary>
    public double? Specificity(int label) =>
        Ratio(Total - Rows(label) - Predicted(label) + this[label, label], Total - Rows(label));

    /// <summary>The share of the rows given a class that truly are of it.</summary>
    public double? Precision(int label) => Ratio(this[label, label], Predicted(label));

    /// <summary>The harmonic mean of sensitivity and precision; 0 for a class that has rows but is never predicted.</summary>
    public double? F1(int label) => Ratio(2.0 * this[label, label], (double)Rows(label) + Predicted(label));

    /// <summary>The first class with the highest score.</summary>
    internal static int Winner(ReadOnlySpan<double> scores)
    {
        var winner = 0;
        for (var label = 1; label < scores.Length; label++)
        {
            winner = scores[label] > scores[winner] ? label : winner;
        }

        return winner;
    }

    private static double? Ratio(double above, double below) => below == 0 ? null : above / below;

    private int Predicted(int label) => Sum(label, Classes, Classes);

    private int Sum(int start, int step, int count)
    {
        var sum = 0;
        for (var i = 0; i < count; i++)
        {
            sum += _counts[start + i * step];
        }

        return sum;
    }

    private double? MeanOverPresent(Func<ConfusionMatrix, int, double?> metric)
    {
        var (sum, present) = (0.0, 0);
        for (var label = 0; label < Classes; label++)
        {
            if (Rows(label) > 0)
            {
                sum += metric(this, label).GetValueOrDefault();
                present++;
            }
        }

        return Ratio(sum, present);
    }
}
