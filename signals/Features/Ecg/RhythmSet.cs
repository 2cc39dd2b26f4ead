using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>How early or late a beat comes, against the same recording's other beats.</summary>
internal sealed class RhythmSet() : BeatSeriesSet(
    "rhythm",
    "The intervals before and after the beat, against the recording's own rhythm.",
    "ratios of the intervals between beats",
    Feature.In("log ratio", "pre_local", "post_local", "pre_mean", "post_mean", "post_pre", "irregularity"))
{
    public override void Compute(BeatWindows beats, BeatColumns columns)
    {
        var intervals = beats.Intervals;
        var (pre, post, local) = (intervals.Pre, intervals.Post, intervals.Local);
        var changes = new double[pre.Length];
        for (var i = 0; i < changes.Length; i++)
        {
            changes[i] = Math.Abs(Math.Log(pre[i] / intervals.Previous[i]));
        }

        var irregularity = Median.Running(changes, BeatIntervals.Reach);
        columns.Add("pre_local", i => Math.Log(pre[i] / local[i]));
        columns.Add("post_local", i => Math.Log(post[i] / local[i]));
        columns.Add("pre_mean", i => Math.Log(pre[i] / intervals.Mean));
        columns.Add("post_mean", i => Math.Log(post[i] / intervals.Mean));
        columns.Add("post_pre", i => Math.Log(post[i] / pre[i]));
        columns.Add("irregularity", i => irregularity[i]);
    }
}
