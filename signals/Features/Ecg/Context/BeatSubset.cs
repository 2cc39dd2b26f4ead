using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>Some of a recording's beats, and statistics of a value over those alone.</summary>
internal sealed class BeatSubset
{
    private readonly int[] _latest;

    public BeatSubset(int beats, Func<int, bool> isMember)
    {
        var members = new List<int>(beats);
        _latest = new int[beats];
        for (var beat = 0; beat < beats; beat++)
        {
            if (isMember(beat))
            {
                members.Add(beat);
            }

            _latest[beat] = Math.Max(members.Count - 1, 0);
        }

        Members = [.. members];
    }

    /// <summary>Their numbers, ascending.</summary>
    public int[] Members { get; }

    /// <summary>The place in <see cref="Members"/> of the last member up to a beat, or else of the first.</summary>
    public int Latest(int beat) => _latest[beat];

    public double MedianOf(double[] values) => Median.Of(Array.ConvertAll(Members, beat => values[beat]));

    /// <summary>For every beat, the median over the members within <paramref name="reach"/> places of its latest one.</summary>
    public double[] RunningMedian(double[] values, int reach)
    {
        var medians = Median.Running(Array.ConvertAll(Members, beat => values[beat]), reach);
        return Array.ConvertAll(_latest, member => medians[member]);
    }
}
