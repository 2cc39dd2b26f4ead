using System.Numerics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>
/// Finds the best cut among a few rows without sorting them: each lane takes one row's rank as its cut, and counts the rows at
/// or below it. That is quadratic, but has no branch on the data. Four classes are counted at once, a byte each.
/// </summary>
internal sealed unsafe class PairwiseSearch(NodeSearch node)
{
    /// <summary>Above this many rows, <see cref="BucketSearch"/> is quicker.</summary>
    public const int MostRows = 64;

    private const int ClassesInWord = 4;

    private readonly int[] _words = new int[(node.Weights.Length + ClassesInWord - 1) / ClassesInWord * MostRows];
    private readonly float[] _costs = new float[MostRows];

    /// <summary>Takes the rows to search, unless they are too many.</summary>
    public bool TryLoad(ReadOnlySpan<SampledRow> rows)
    {
        if (rows.Length > MostRows)
        {
            return false;
        }

        var words = _words.AsSpan();
        if (words.Length > MostRows)
        {
            words.Clear();
        }

        var draws = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            var (_, label, times) = rows[i];
            words[label / ClassesInWord * MostRows + i] = times << label % ClassesInWord * 8;
            draws += times;
        }

        return draws <= byte.MaxValue;
    }

    /// <summary>Tries a cut after each loaded row.</summary>
    /// <param name="ranks">The rows' ranks, padded to a whole vector with copies of one of them.</param>
    /// <param name="count">How many rows there are.</param>
    /// <param name="below">The node's draws of each class that rank below all these rows.</param>
    public void Search(int* ranks, nint count, int* below)
    {
        var least = Vector.Create(float.PositiveInfinity);
        fixed (int* allWords = _words, totals = node.Totals)
        fixed (float* costs = _costs, weights = node.Weights)
        {
            nint classes = node.Totals.Length;
            for (nint first = 0; first < count; first += Vector<int>.Count)
            {
                var cut = Vector.Load(ranks + first);
                CutCosts cuts = default;
                var words = allWords;
                for (nint label = 0; label < classes; words += MostRows)
                {
                    var left = Vector<int>.Zero;
                    for (nint i = 0; i < count; i++)
                    {
                        left += Vector.AndNot(Vector.Create(words[i]), Vector.GreaterThan(Vector.Create(ranks[i]), cut));
                    }

                    for (var end = Math.Min(label + ClassesInWord, classes); label < end; label++, left >>>= 8)
                    {
                        cuts.AddClass((left & Vector.Create(0xFF)) + Vector.Create(below[label]), totals[label], weights[label]);
                    }
                }

                var cost = cuts.Cost(node);
                cost.Store(costs + first);
                least = Vector.MinNative(least, cost);
            }

            if (Vector.LessThanAny(least, Vector.Create(node.BestCost)))
            {
                var best = AcrossLanes.Least(least);
                node.Accept(best, ranks[CutCosts.IndexOf(best, costs, count)]);
            }
        }
    }
}
