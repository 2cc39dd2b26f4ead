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

    public double MedianOf(double[] values)
    {
        using var own = Gather(values);
        return Median.Of(own.Span);
    }

    /// <summary>For every beat, the median over the members within <paramref name="reach"/> places of its latest one.</summary>
    public Func<int, double> RunningMedian(double[] values, int reach)
    {
        using var own = Gather(values);
        var medians = Median.Running(own.Span, reach);
        return beat => medians[_latest[beat]];
    }

    private Scratch Gather(double[] values)
    {
        var own = new Scratch(Members.Length);
        for (var i = 0; i < Members.Length; i++)
        {
            own.Span[i] = values[Members[i]];
        }

        return own;
    }
}
