using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>How early a beat comes against the reference beats, on three time scales, and how long a pause follows it.</summary>
internal static class TimingFeatures
{
    /// <summary>Adds the features. The <c>sinus</c> ones are weighted by the P wave's steadiness.</summary>
    public static void Add(
        BeatColumns columns, BeatIntervals intervals, ReferenceBeats reference, double[] steady, double[] pauses)
    {
        var pre = Array.ConvertAll(intervals.Pre, Math.Log);
        var (near, wide) = (reference.ForTiming.RunningMedian(pre, 16), reference.ForTiming.RunningMedian(pre, 64));
        var (whole, jitter) = (reference.ForTiming.MedianOf(pre), Jitter(pre));

        columns.Add("pre_near", i => pre[i] - near(i));
        columns.Add("pre_whole", i => pre[i] - whole);
        columns.Add("post_near", i => pre[i] + pauses[i] - near(i));
        columns.Add("pre_step", i => (pre[i] - pre[Math.Max(i - 1, 0)]) / jitter[i]);
        columns.Add("post_step", i => pauses[i] / jitter[i]);

        // In fibrillation the P wave is not steady, so its short intervals count for little here.
        columns.Add("sinus_near", i => steady[i] * (pre[i] - near(i)));
        columns.Add("sinus_wide", i => steady[i] * (pre[i] - wide(i)));
        columns.Add("sinus_whole", i => steady[i] * (pre[i] - whole));
        columns.Add("sinus_pause", i => steady[i] * pauses[i]);
    }

    /// <summary>The log of the interval after each beat over the one before.</summary>
    public static double[] Pauses(BeatIntervals intervals) =>
        [.. intervals.Post.Select((post, i) => Math.Log(post / intervals.Pre[i]))];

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

        var medians = Median.Running(nearest, 32);
        Series.Shift(medians, 0.01);
        return medians;
    }
}
