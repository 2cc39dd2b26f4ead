using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Evaluation;

/// <summary>Leaves out each subject in turn, to see how far a figure depends on who was tested. It has no randomness.</summary>
internal sealed class Jackknife
{
    /// <summary>By chance, the AUC of n rows varies as a share of 3n / 4 does.</summary>
    private const double AreaWorth = 0.75;

    /// <summary>The AUC is less skewed than a share. With this part of the allowance, simulated intervals cover 95%.</summary>
    private const double AreaSkewness = 1.0 / 3;

    private readonly SubjectTotals _totals;
    private readonly ConfusionMatrix[] _own;
    private readonly Score[] _without;

    public Jackknife(SubjectTotals totals)
    {
        var (count, rest) = (totals.Lines.Rows, new double[totals.Sum.Length]);
        (_totals, _own, _without) = (totals, new ConfusionMatrix[count], new Score[count]);
        for (var subject = 0; subject < count; subject++)
        {
            var line = totals.Lines.Row(subject);
            for (var i = 0; i < rest.Length; i++)
            {
                rest[i] = totals.Sum[i] - line[i];
            }

            (_own[subject], _without[subject]) = (totals.CountsOf(line), totals.ScoreOf(rest, count - 1));
        }
    }

    /// <summary>The variance of a figure, given how far it moves without each subject.</summary>
    public static double Variance(IReadOnlyCollection<double> shifts)
    {
        var mean = shifts.Average();
        return shifts.Sum(shift => (shift - mean) * (shift - mean)) * (shifts.Count - 1) / shifts.Count;
    }

    /// <summary>The 95% interval of every metric.</summary>
    public Intervals Intervals()
    {
        var byClass = EffectiveSubjects(Metric.BalancedAccuracy);
        return Evaluation.Intervals.Of(
            _totals.Whole.Confusion.Classes,
            metric => IntervalOf(metric.Of, EffectiveSubjects(metric), metric.IsArea ? AreaSkewness : 1),
            agreement => IntervalOf(score => (1 + agreement(score.Confusion)) / 2, byClass) is var (low, high)
                ? new(2 * low - 1, 2 * high - 1)
                : null,
            (rate, rows) => IntervalOf(score => rate(score.Confusion), EffectiveSubjects(own => rows(own))));
    }

    /// <summary>How far the metric moves without each subject, by their number. Null if it has nothing under it.</summary>
    public Influence? InfluenceOn(Metric metric) => metric.Of(_totals.Whole) is { } value
        ? new(value, _totals.Subjects, Shifts(metric.Of, value), EffectiveSubjects(metric))
        : null;

    private Interval? IntervalOf(Func<Score, double?> share, double subjects, double skewness = 1) =>
        subjects > 0 && share(_totals.Whole) is { } value
        && WilsonInterval.Of(value, Variance(Shifts(share, value)), subjects, skewness) is var (low, high)
            ? new(low, high)
            : null;

    private double[] Shifts(Func<Score, double?> metric, double value) =>
        Array.ConvertAll(_without, rest => metric(rest) - value ?? 0);

    private double EffectiveSubjects(Metric metric)
    {
        var whole = _totals.Whole.Confusion;
        return (metric.IsArea ? AreaWorth : 1)
            * EffectiveSubjects(own => metric.WeighsRowsEqually ? own.Total : ClassShares(own));

        double ClassShares(ConfusionMatrix own)
        {
            var sum = 0.0;
            for (var label = 0; label < own.Classes; label++)
            {
                sum += own.Rows(label) / Math.Max(whole.Rows(label), 1.0);
            }

            return sum;
        }
    }

    // Kish's: so many subjects of equal weight would say as much as these do. One alone says nothing of how subjects vary.
    private double EffectiveSubjects(Func<ConfusionMatrix, double> weightOf)
    {
        var (sum, squares, count) = (0.0, 0.0, 0);
        foreach (var own in _own)
        {
            var weight = weightOf(own);
            (sum, squares, count) = (sum + weight, squares + weight * weight, count + Math.Sign(weight));
        }

        return count < 2 ? 0 : sum * sum / squares;
    }
}

/// <summary>A metric's value, and how far it moves without each subject.</summary>
/// <param name="Value">With all of them.</param>
/// <param name="Subjects">Their numbers.</param>
/// <param name="Shifts">For each of those, the value without them less the value with all.</param>
/// <param name="EffectiveSubjects">How many subjects of equal weight they are worth.</param>
internal sealed record Influence(double Value, int[] Subjects, double[] Shifts, double EffectiveSubjects)
{
    /// <summary>Null where the metric has nothing under it.</summary>
    public static Influence? Of(ScoredRows rows, Metric metric) =>
        new Jackknife(new(rows, metric.CurvesOf(rows), Workers.Serial)).InfluenceOn(metric);
}
