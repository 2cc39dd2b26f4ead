using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Evaluation;

/// <summary>Percentile intervals of every metric, from resamplings of the subjects. They run narrow with few subjects.</summary>
internal static class PercentileIntervals
{
    public static Intervals Of(SubjectTotals totals, ulong seed, Workers workers)
    {
        // One subject resamples to itself, and an interval of no width would claim certainty.
        var drawn = new Score[totals.Lines.Rows > 1 ? Bootstrap.Resamplings : 0];
        if (drawn.Length > 0)
        {
            Bootstrap.Run(
                totals.Lines, seed, workers, (resampling, sum) => drawn[resampling] = totals.ScoreOf(sum, totals.Lines.Rows));
        }

        return Intervals.Of(
            totals.Whole.Confusion.Classes,
            metric => Middle(drawn, metric.Of),
            agreement => Middle(drawn, score => agreement(score.Confusion)),
            (rate, _) => Middle(drawn, score => rate(score.Confusion)));
    }

    // Resamplings in which the metric has nothing under it are left out.
    private static Interval? Middle(Score[] drawn, Func<Score, double?> metric)
    {
        var (values, count) = (new double[drawn.Length], 0);
        foreach (var score in drawn)
        {
            if (metric(score) is { } value)
            {
                values[count++] = value;
            }
        }

        Array.Sort(values, 0, count);
        var beyond = (int)((count - 1) * Bootstrap.Tail);
        return count == 0 ? null : new(values[beyond], values[count - 1 - beyond]);
    }
}
