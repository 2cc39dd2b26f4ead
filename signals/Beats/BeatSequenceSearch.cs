namespace Biosweep.Signals.Beats;

/// <summary>
/// Picks the beats from the candidates by dynamic programming: the sequence whose scores, less the cost of its odd intervals,
/// sum highest. The costs are small, so rhythm settles the doubtful candidates and never overrules a plain premature beat.
/// </summary>
internal static class BeatSequenceSearch
{
    /// <summary>The heart cannot beat again within this many seconds.</summary>
    private const double Refractory = 0.2;

    /// <summary>Intervals between these multiples of the usual one cost nothing.</summary>
    private const double Early = 0.7, Late = 1.4;

    private const double Steepness = 4;

    /// <summary>The cost of a long interval is capped, or noise would be picked to fill a pause.</summary>
    private const double PauseCost = 3;

    /// <summary>An interval of more seconds than this is a pause at any heart rate.</summary>
    private const double LongestInterval = 4;

    /// <summary>The times of the chosen candidates; none if there would be only one.</summary>
    /// <param name="candidates">In order of time.</param>
    /// <param name="speed">How many times as fast as a person's the heart is.</param>
    public static double[] Best(ScoredPeak[] candidates, double speed)
    {
        var chosen = Best(Array.ConvertAll(candidates, c => c.Seconds * speed), candidates);
        return chosen.Length < 2 ? [] : Array.ConvertAll(chosen, index => candidates[index].Seconds);
    }

    private static int[] Best(double[] times, ScoredPeak[] candidates)
    {
        var (usual, places) = UsualIntervals(times, candidates);
        var (totals, previous) = (new double[times.Length], new int[times.Length]);
        var (near, beyond, last) = (0, -1, -1);
        for (var i = 0; i < times.Length; i++)
        {
            for (; times[i] - times[near] > LongestInterval; near++)
            {
                beyond = totals[near] > TotalOf(beyond) ? near : beyond;
            }

            // A sequence may start anywhere for nothing, or go on from the best one that ended over the longest interval ago.
            var (best, from) = TotalOf(beyond) > PauseCost ? (totals[beyond] - PauseCost, beyond) : (0, -1);
            for (var j = near; times[i] - times[j] >= Refractory; j++)
            {
                var total = totals[j] - Cost((times[i] - times[j]) / usual[places[i]]);
                (best, from) = total > best ? (total, j) : (best, from);
            }

            (totals[i], previous[i]) = (best + candidates[i].Score, from);
            last = totals[i] > TotalOf(last) ? i : last;
        }

        var chosen = new Stack<int>();
        for (; last >= 0; last = previous[last])
        {
            chosen.Push(last);
        }

        return chosen.ToArray();

        double TotalOf(int candidate) => candidate < 0 ? 0 : totals[candidate];
    }

    private static double Cost(double ratio) => ratio switch
    {
        < Early => Steepness * Math.Log(Early / ratio),
        > Late => Math.Min(PauseCost, Steepness * Math.Log(ratio / Late)),
        _ => 0,
    };

    /// <summary>The running median interval of the candidates that pass on their score alone, and each one's place.</summary>
    private static (double[] Medians, int[] Places) UsualIntervals(double[] times, ScoredPeak[] candidates)
    {
        var (intervals, places, last) = (new double[times.Length], new int[times.Length], double.NaN);
        var count = 0;
        for (var i = 0; i < times.Length; i++)
        {
            if (candidates[i].Score > 0)
            {
                intervals[count] = times[i] - last;
                (count, last) = (double.IsNaN(last) ? 0 : count + 1, times[i]);
            }

            places[i] = Math.Max(0, count - 1);
        }

        return (count == 0 ? [1] : SlidingWindow.Medians(intervals.AsSpan(0, count), reach: 8), places);
    }
}
