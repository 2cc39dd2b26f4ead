using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>How early a beat comes against the reference beats, on three time scales, and how long a pause follows it.</summary>
internal static class TimingFeatures
{
    /// <summary>Adds the features. The <c>sinus</c> ones are weighted by <c>p_steady</c>, which must be there already.</summary>
    public static void Add(Dictionary<string, double[]> columns, BeatIntervals intervals, ReferenceBeats reference)
    {
        var (pre, pauses) = (Array.ConvertAll(intervals.Pre, Math.Log), Pauses(intervals));
        var (near, wide) = (reference.ForTiming.RunningMedian(pre, 16), reference.ForTiming.RunningMedian(pre, 64));
        var (whole, jitter, steady) = (reference.ForTiming.MedianOf(pre), Jitter(pre), columns["p_steady"]);

        Add("pre_near", i => pre[i] - near[i]);
        Add("pre_whole", i => pre[i] - whole);
        Add("post_near", i => pre[i] + pauses[i] - near[i]);
        Add("pre_step", i => (pre[i] - pre[Math.Max(i - 1, 0)]) / jitter[i]);
        Add("post_step", i => pauses[i] / jitter[i]);

        // In fibrillation the P wave is not steady, so its short intervals count for little here.
        Add("sinus_near", i => steady[i] * (pre[i] - near[i]));
        Add("sinus_wide", i => steady[i] * (pre[i] - wide[i]));
        Add("sinus_whole", i => steady[i] * (pre[i] - whole));
        Add("sinus_pause", i => steady[i] * pauses[i]);

        void Add(string name, Func<int, double> value) => columns[name] = PerBeat.Of(pre.Length, value);
    }

    /// <summary>The log of the interval after each beat over the one before.</summary>
    public static double[] Pauses(BeatIntervals intervals) =>
        PerBeat.Of(intervals.Pre.Length, i => Math.Log(intervals.Post[i] / intervals.Pre[i]));

    /// <summary>How far an interval usually is from the nearest of its six neighbours: small even in bigeminy.</summary>
    private static double[] Jitter(double[] pre)
    {
        var nearest = new double[pre.Length];
        Array.Fill(nearest, double.PositiveInfinity);
        for (var i = 0; i < pre.Length; i++)
        {
            for (var step = 1; step <= 3; step++)
            {
                var (earlier, later) = (pre[Math.Max(i - step, 0)], pre[Math.Min(i + step, pre.Length - 1)]);
                nearest[i] = Math.Min(nearest[i], Math.Min(Math.Abs(pre[i] - earlier), Math.Abs(pre[i] - later)));
            }
        }

        return Array.ConvertAll(Median.Running(nearest, 32), median => 0.01 + median);
    }
}
