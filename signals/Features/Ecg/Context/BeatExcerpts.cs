using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>
/// The samples around every beat, whether or not it gives a row. A stretch's end values go on beyond it. Times are given in
/// ticks of 1/256 s from the beat's mark.
/// </summary>
internal sealed class BeatExcerpts : IDisposable
{
    public static readonly (int From, int To) Qrs = (-20, 28), Whole = (-24, 88), PWave = (-68, -14);

    /// <summary>The time over which the P wave's slope is taken.</summary>
    public const int SlopeTicks = 8;

    private readonly BeatTable _samples;
    private readonly int _before;

    public BeatExcerpts(IReadOnlyList<BeatRun> runs, double rate)
    {
        Rate = rate;
        _before = Samples(SlopeTicks) - Samples(PWave.From);
        _samples = new(runs.Sum(run => run.Places.Length), _before + Samples(Whole.To));
        var beat = 0;
        foreach (var (stretch, places) in runs)
        {
            foreach (var place in places)
            {
                var row = _samples[beat++];
                var start = place - _before;
                var (from, to) = (Math.Max(start, 0), Math.Min(start + row.Length, stretch.Length));
                var present = stretch.Read(from, to - from).Span;
                row[..(from - start)].Fill(present[0]);
                present.CopyTo(row[(from - start)..]);
                row[(to - start)..].Fill(present[^1]);
            }
        }
    }

    public double Rate { get; }

    public int Count => _samples.Count;

    public int Samples(int ticks) => (int)Math.Floor((ticks * Rate / 256) + 0.5);

    /// <summary>A part of a beat, moved later by <paramref name="shift"/> samples.</summary>
    public ReadOnlySpan<double> Part(int beat, (int From, int To) ticks, int shift = 0) =>
        _samples[beat][(_before + Samples(ticks.From) + shift)..(_before + Samples(ticks.To) + shift)];

    /// <summary>That part of every beat, less its mean.</summary>
    public BeatTable Cut((int From, int To) ticks)
    {
        var table = new BeatTable(Count, Samples(ticks.To) - Samples(ticks.From));
        for (var beat = 0; beat < Count; beat++)
        {
            Part(beat, ticks).CopyTo(table[beat]);
            Series.Shift(table[beat], -Series.Mean(table[beat]));
        }

        return table;
    }

    public void Dispose() => _samples.Dispose();
}
