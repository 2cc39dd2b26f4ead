using System.Numerics;
using System.Runtime.CompilerServices;

namespace Biosweep.Learning.Evaluation;

/// <summary>
/// The distinct scores that the rows inside or outside a class have for it, ascending. They are sorted and searched within bins
/// of their log odds, which spread out the scores that crowd near 0 and 1. Scores of another range are only slower.
/// </summary>
internal sealed class ScoreLevels
{
    private const int MostBins = 1 << 17;
    private const double LeastScore = 1e-60, LeastShortfall = 1e-17;

    private readonly double[] _levels;
    private readonly long _lowest, _range;
    private readonly int _shift;

    // The level with which each bin begins.
    private readonly int[] _starts;

    /// <param name="rows">They include one on the side that is asked for.</param>
    /// <param name="label">The class.</param>
    /// <param name="inside">Whether to take its own rows, or the others.</param>
    public ScoreLevels(ScoredRows rows, int label, bool inside)
    {
        var own = Gather(rows, label, inside);
        var (lowest, highest) = (long.MaxValue, long.MinValue);
        foreach (var score in own)
        {
            (lowest, highest) = (Math.Min(lowest, LogOdds(score)), Math.Max(highest, LogOdds(score)));
        }

        (_lowest, _range) = (lowest, highest - lowest);
        _shift = BitOperations.Log2((ulong)(_range / Math.Min(2L * own.Length, MostBins))) + 1;
        (_levels, _starts, RowsBelow) = (own, new int[(_range >> _shift) + 2], new int[own.Length + 1]);
        Deal(rows, label, inside);
        Count = KeepDistinct();
    }

    public int Count { get; }

    /// <summary>For each level, and for one past the last, the number of rows that score lower.</summary>
    public int[] RowsBelow { get; }

    public double this[int level] => _levels[level];

    /// <summary>Twice the number of levels below a score, and one more if it equals a level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepOf(double score)
    {
        var (bin, levels) = (BinOf(score), _levels);
        var (level, end) = (_starts[bin], _starts[bin + 1]);
        if (level == end)
        {
            return 2 * level;
        }

        for (var length = end - level; length > 1; length -= length >> 1)
        {
            level += (length >> 1) & -(levels[level + (length >> 1)] <= score ? 1 : 0);
        }

        return 2 * level + (levels[level] <= score ? 1 : 0) + (levels[level] < score ? 1 : 0);
    }

    // A positive number's bits rise with it, roughly as its logarithm does.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long LogOdds(double score)
    {
        score = double.MaxNative(score, LeastScore);
        return BitConverter.DoubleToInt64Bits(score) - BitConverter.DoubleToInt64Bits(
            double.MaxNative(1 - score, LeastShortfall));
    }

    private static double[] Gather(ScoredRows rows, int label, bool inside)
    {
        var (labels, width) = (rows.Labels, rows.Scores.Columns);
        var scores = rows.Scores.Values;
        var count = labels.AsSpan().Count(label);
        var own = GC.AllocateUninitializedArray<double>(inside ? count : labels.Length - count);
        for (int row = 0, at = 0; at < own.Length; row++)
        {
            if (labels[row] == label == inside)
            {
                own[at++] = scores[row * width + label];
            }
        }

        return own;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BinOf(double score)
    {
        var offset = LogOdds(score) - _lowest;
        offset &= ~(offset >> 63);
        return (int)((offset + ((_range - offset) & ((_range - offset) >> 63))) >> _shift);
    }

    /// <summary>Puts the scores in order of their bins, reading them again so that no second copy is needed.</summary>
    private void Deal(ScoredRows rows, int label, bool inside)
    {
        var (labels, width) = (rows.Labels, rows.Scores.Columns);
        var scores = rows.Scores.Values;
        foreach (var score in _levels)
        {
            _starts[BinOf(score)]++;
        }

        for (var bin = 1; bin < _starts.Length; bin++)
        {
            _starts[bin] += _starts[bin - 1];
        }

        for (var row = 0; row < labels.Length; row++)
        {
            if (labels[row] == label == inside && scores[row * width + label] is var score)
            {
                _levels[--_starts[BinOf(score)]] = score;
            }
        }
    }

    /// <summary>Sorts each bin and drops its repeats, and gives the number of levels that are left.</summary>
    private int KeepDistinct()
    {
        var count = 0;
        for (var bin = 0; bin < _starts.Length - 1; bin++)
        {
            var (start, end) = (_starts[bin], _starts[bin + 1]);
            if (end - start > 1 && _levels.AsSpan(start..end) is var scores && scores.Count(scores[0]) < scores.Length)
            {
                scores.Sort();
            }

            _starts[bin] = count;
            for (var row = start; row < end; row++)
            {
                if (row == start || _levels[row] != _levels[count - 1])
                {
                    (_levels[count], RowsBelow[count]) = (_levels[row], row);
                    count++;
                }
            }
        }

        (_starts[^1], RowsBelow[count]) = (count, _levels.Length);
        return count;
    }
}
