using System.Runtime.CompilerServices;

namespace Biosweep.Signals.Quality;

/// <summary>Counts the samples in long runs of one value, as a loose lead or a dropped packet leaves them.</summary>
/// <param name="rate">Samples a second, if known.</param>
internal sealed class FlatStretches(double? rate)
{
    /// <summary>Only samples this far apart are compared at first: a run of twice this length holds two of them.</summary>
    private const int Stride = 16;

    private const int UsualRun = 500;

    /// <summary>
    /// Between 0.1 and 0.5 s: longer than a quantised ECG rests between its waves, or a fast EMG between potentials.
    /// </summary>
    private readonly double _shortest = rate is { } r ? Math.Max(2 * Stride, Math.Clamp(UsualRun, 0.1 * r, 0.5 * r)) : UsualRun;

    private double _value = double.NaN;
    private int _run;
    private int _total;

    /// <summary>The samples in flat stretches, of all the blocks so far.</summary>
    public int Count() => _total + (_run >= _shortest ? _run : 0);

    public void Add(ReadOnlySpan<double> block)
    {
        var at = EndOfRun(block, 0, _value);
        _run += at;
        while (at < block.Length)
        {
            var probe = at;
            while (probe + Stride < block.Length && block[probe] != block[probe + Stride])
            {
                probe += Stride;
            }

            // The block's last run is always measured, since it may go on in the next block.
            probe = probe + Stride < block.Length ? probe : block.Length - 1;
            (_total, _value) = (Count(), block[probe]);
            var start = probe;
            while (start > at && block[start - 1] == _value)
            {
                start--;
            }

            at = EndOfRun(block, probe + 1, _value);
            _run = at - start;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfRun(ReadOnlySpan<double> block, int at, double value)
    {
        while (at < block.Length && block[at] == value)
        {
            at++;
        }

        return at;
    }
}
