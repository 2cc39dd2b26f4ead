using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>How early or late a beat comes, against the same recording's other beats.</summary>
internal sealed class RhythmSet() : BeatSeriesSet(
    "rhythm",
    "The intervals before and after the beat, against the recording's own rhythm.",
    "ratios of the intervals between beats",
    Feature.In("log ratio", "pre_local", "post_local", "pre_mean", "post_mean", "post_pre", "irregularity"))
{
    public override void Compute(BeatWindows beats, ChannelCells rows)
    {
        var intervals = beats.Intervals;
        var changes = new double[intervals.Pre.Length];
        for (var i = 0; i < changes.Length; i++)
        {
            changes[i] = Math.Abs(Math.Log(intervals.Pre[i] / intervals.Previous[i]));
        }

        var irregularity = Median.Running(changes, BeatIntervals.Reach);
        for (var row = 0; row < beats.Beats.Count; row++)
        {
            var beat = beats.Beats[row];
            var (pre, post, local) = (intervals.Pre[beat], intervals.Post[beat], intervals.Local[beat]);
            ReadOnlySpan<double> values =
            [
                Math.Log(pre / local), Math.Log(post / local), Math.Log(pre / intervals.Mean), Math.Log(post / intervals.Mean),
                Math.Log(post / pre), irregularity[beat],
            ];
            values.CopyTo(rows[row]);
        }
    }
}
