namespace Biosweep.Learning.Evaluation;

/// <summary>
/// Counts of rows by true and predicted class, and the metrics that follow from them, as fractions. A ratio with nothing under it
/// is null, and means are over the classes that have a row.
/// </summary>
/// <remarks>
/// Where a detector finds the rows, one that it missed has no predicted class, and an extra one has no true class. They lie
/// beside the square of counts, and enter the metrics as in ANSI/AAMI EC57.
/// </remarks>
public sealed class ConfusionMatrix
{
    /// <summary>The true class of an extra row, and the predicted class of a missed one.</summary>
    internal const int NoClass = -1;

    /// <summary>What a missed row scores in every class.</summary>
    internal const double NoScore = double.NegativeInfinity;

    private readonly int[] _counts;

    /// <summary>Takes counts in the order of <see cref="CellOf"/>. The missed and the extra may be left off.</summary>
    internal ConfusionMatrix(int classes, int[] counts)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(classes);
        _counts = counts.Length == (long)classes * classes ? [.. counts, .. new int[2 * classes]] : counts;
        ArgumentOutOfRangeException.ThrowIfNotEqual(_counts.Length, Cells(classes), nameof(counts));
        (Classes, Total) = (classes, Sum(0, 1, _counts.Length));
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

    internal int AllMissed => Sum(CellOf(0, NoClass, Classes), 1, Classes);

    internal int AllExtra => Sum(CellOf(NoClass, 0, Classes), 1, Classes);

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
                counts[CellOf(label, answer, Classes)] = Rows(label) - Missed(label);
                counts[CellOf(label, NoClass, Classes)] = Missed(label);
                counts[CellOf(NoClass, answer, Classes)] += Extra(label);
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
        var counts = new int[Cells(scores.Columns)];
        for (var row = 0; row < labels.Length; row++)
        {
            counts[CellOf(labels[row], Winner(scores.Row(row)), scores.Columns)]++;
        }

        return new(scores.Columns, counts);
    }

    internal static int Cells(int classes) => classes * (classes + 2);

    /// <summary>The place of a count: a line for each true class, then one of the missed rows and one of the extra.</summary>
    internal static int CellOf(int truth, int predicted, int classes) =>
        truth == NoClass ? (classes + 1) * classes + predicted
        : predicted == NoClass ? classes * classes + truth
        : truth * classes + predicted;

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
    public int Rows(int label) => Sum(label * Classes, 1, Classes) + Missed(label);

    /// <summary>The rows of a class that were not detected.</summary>
    internal int Missed(int label) => _counts[CellOf(label, NoClass, Classes)];

    /// <summary>The rows that were given a class, and are false detections.</summary>
    internal int Extra(int label) => _counts[CellOf(NoClass, label, Classes)];

    /// <summary>The share of a class's rows that were given that class; also called recall.</summary>
    public double? Sensitivity(int label) => Ratio(this[label, label], Rows(label));

    /// <summary>The share of the other classes' rows that were not given this class.</summary>
    public double? Specificity(int label) => Ratio(Negatives(label) - FalsePositives(label), Negatives(label));

    /// <summary>One less the specificity.</summary>
    internal double? FalsePositiveRate(int label) => Ratio(FalsePositives(label), Negatives(label));

    /// <summary>The share of the rows given a class that truly are of it.</summary>
    public double? Precision(int label) => Ratio(this[label, label], Predicted(label));

    /// <summary>The share of the rows not given a class that truly are not of it.</summary>
    internal double? NegativePredictiveValue(int label) => Ratio(Negatives(label) - FalsePositives(label), PredictedOther(label));

    /// <summary>The harmonic mean of sensitivity and precision; 0 for a class that has rows but is never predicted.</summary>
    public double? F1(int label) => Ratio(2.0 * this[label, label], (double)Rows(label) + Predicted(label));

    /// <summary>The first class with the highest score; none for a missed row.</summary>
    internal static int Winner(ReadOnlySpan<double> scores)
    {
        var winner = 0;
        for (var label = 1; label < scores.Length; label++)
        {
            winner = scores[label] > scores[winner] ? label : winner;
        }

        return scores is [NoScore, ..] && winner == 0 ? NoClass : winner;
    }

    internal int Predicted(int label) => Sum(label, Classes, Classes) + Extra(label);

    // A missed row of another class is no true negative, since nothing judged it.
    internal int Negatives(int label) => Total - AllMissed - (Rows(label) - Missed(label));

    /// <summary>The true negatives and the false ones.</summary>
    internal int PredictedOther(int label) => Negatives(label) + Rows(label) - Predicted(label);

    private static double? Ratio(double above, double below) => below == 0 ? null : above / below;

    private int FalsePositives(int label) => Predicted(label) - this[label, label];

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
