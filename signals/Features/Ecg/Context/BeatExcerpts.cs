using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>
/// The samples around every beat, whether or not it gives a row. A stretch's end values go on beyond it. Times are given in
/// ticks of 1/256 s from the beat's mark. Beats are read from the channel as they are asked for, so ask in order.
/// </summary>
internal sealed class BeatExcerpts
{
    public static readonly (int From, int To) Qrs = (-20, 28), Whole = (-24, 88), PWave = (-68, -14);

    /// <summary>The time over which the P wave's slope is taken.</summary>
    public const int SlopeTicks = 8;

    private readonly IReadOnlyList<BeatRun> _runs;
    private readonly int[] _firstOfRun;
    private readonly int _before;
    private readonly double[] _padded;
    private (int Beat, ReadOnlyMemory<double> Samples) _latest = (-1, default);

    public BeatExcerpts(IReadOnlyList<BeatRun> runs, double rate)
    {
        Rate = rate;
        (_runs, _firstOfRun) = (runs, new int[runs.Count + 1]);
        for (var run = 0; run < runs.Count; run++)
        {
            _firstOfRun[run + 1] = _firstOfRun[run] + runs[run].Places.Length;
        }

        _before = Samples(SlopeTicks) - Samples(PWave.From);
        _padded = new double[_before + Samples(Whole.To)];
    }

    public double Rate { get; }

    public int Count => _firstOfRun[^1];

    public int Samples(int ticks) => (int)Math.Floor((ticks * Rate / 256) + 0.5);

    public int Length((int From, int To) ticks) => Samples(ticks.To) - Samples(ticks.From);

    /// <summary>A part of a beat, moved later by <paramref name="shift"/> samples. It lasts until another beat is read.</summary>
    public ReadOnlySpan<double> Part(int beat, (int From, int To) ticks, int shift = 0)
    {
        if (beat != _latest.Beat)
        {
            _latest = (beat, Read(beat));
        }

        return _latest.Samples.Span[(_before + Samples(ticks.From) + shift)..(_before + Samples(ticks.To) + shift)];
    }

    /// <summary>Gives that part of any beat, less its mean.</summary>
    public RowReader Centred((int From, int To) ticks) => (beat, values) =>
    {
        Part(beat, ticks).CopyTo(values);
        Series.Shift(values, -Series.Mean(values));
    };

    /// <summary>The median of those over some beats, one at least.</summary>
    public double[] MedianOf(BeatSubset beats, (int From, int To) ticks) =>
        ColumnMedians.Of(beats.Members, Length(ticks), Centred(ticks));

    public BeatTable Table((int From, int To) ticks) => new(Count, Length(ticks), Centred(ticks));

    private ReadOnlyMemory<double> Read(int beat)
    {
        var found = _firstOfRun.AsSpan().BinarySearch(beat);
        var run = found >= 0 ? found : ~found - 1;
        var (stretch, start) = (_runs[run].Stretch, _runs[run].Places[beat - _firstOfRun[run]] - _before);
        var (from, to) = (Math.Max(start, 0), Math.Min(start + _padded.Length, stretch.Length));
        var present = stretch.Read(from, to - from);
        if (present.Length == _padded.Length)
        {
            return present;
        }

        _padded.AsSpan(..(from - start)).Fill(present.Span[0]);
        present.CopyTo(_padded.AsMemory(from - start));
        _padded.AsSpan(to - start).Fill(present.Span[^1]);
        return _padded;
    }
}
