using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>How early or late a beat comes, against the same recording's other beats.</summary>
internal sealed class RhythmSet() : BeatFeatureSet(
    "rhythm",
    "The intervals before and after the beat, against the recording's own rhythm.",
    "ratios of the intervals between beats",
    Feature.In("log ratio", "pre_local", "post_local", "pre_mean", "post_mean", "post_pre", "irregularity"))
{
    public override void Compute(BeatWindows beats, Span<double> rows)
    {
        var intervals = beats.Intervals;
        var changes = new double[intervals.Pre.Length];
        for (var i = 0; i < changes.Length; i++)
        {
            changes[i] = Math.Abs(Math.Log(intervals.Pre[i] / intervals.Previous[i]));
        }

        var irregularity = Median.Running(changes, BeatIntervals.Reach);
        var at = 0;
        foreach (var beat in beats.Beats)
        {
            var (pre, post, local) = (intervals.Pre[beat], intervals.Post[beat], intervals.Local[beat]);
            rows[at++] = Math.Log(pre / local);
            rows[at++] = Math.Log(post / local);
            rows[at++] = Math.Log(pre / intervals.Mean);
            rows[at++] = Math.Log(post / intervals.Mean);
            rows[at++] = Math.Log(post / pre);
            rows[at++] = irregularity[beat];
        }
    }
}
