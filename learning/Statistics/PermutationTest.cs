using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Statistics;

/// <summary>
/// Tests whether values and classes go together, by shuffling the classes. Its statistic is Pearson's for categories and
/// Kruskal and Wallis's for measurements; shuffling keeps it valid for small tables and for recordings that are not independent.
/// </summary>
internal sealed class PermutationTest
{
    /// <summary>Shuffling stops once so many shuffles have matched the data, which for an innocent variable is soon.</summary>
    private const int Matches = 20;

    private readonly int[] _lines;
    private readonly double[] _amounts;
    private readonly double[] _lineWeights;
    private readonly double[] _classWeights;

    // A category has a line of its own, to which its recordings add their weights. Measurements add centred ranks to a single
    // line.
    private PermutationTest(WeightedTable table, bool isCategory)
    {
        var (valueWeights, ranks) = (new double[table.ByValue.Rows], new double[table.ByValue.Rows]);
        _classWeights = new double[table.ByValue.Columns];
        var below = -table.BySubject.Rows / 2.0;
        for (var value = 0; value < ranks.Length; value++)
        {
            for (var label = 0; label < _classWeights.Length; label++)
            {
                valueWeights[value] += table.ByValue[value, label];
                _classWeights[label] += table.ByValue[value, label];
            }

            ranks[value] = below + valueWeights[value] / 2;
            below += valueWeights[value];
        }

        _amounts = [.. table.Weights];
        (_lines, _lineWeights) = isCategory ? (table.ValueOf, valueWeights) : (new int[_amounts.Length], [1]);
        for (var i = 0; i < _amounts.Length && !isCategory; i++)
        {
            _amounts[i] *= ranks[table.ValueOf[i]];
        }
    }

    /// <summary>
    /// The p value if it is at most <paramref name="level"/>, or else null. Whole subjects trade classes; where a subject's
    /// recordings differ in class they also trade among themselves, and the two tests share the level.
    /// </summary>
    public static double? P(WeightedTable table, bool isCategory, double level)
    {
        var test = new PermutationTest(table, isCategory);
        var recordings = table.SubjectOf.Length;
        var differWithin = false;
        for (var i = 1; i < recordings; i++)
        {
            differWithin |= table.SubjectOf[i] == table.SubjectOf[i - 1]
                && !table.ByRecording.Row(i).SequenceEqual(table.ByRecording.Row(i - 1));
        }

        var tests = differWithin ? 2 : 1;
        var p = test.Shuffle(table.BySubject, table.SubjectOf, new int[table.BySubject.Rows], level / tests);
        p ??= differWithin ? test.Shuffle(table.ByRecording, Indexes.UpTo(recordings), table.SubjectOf, level / tests) : null;
        return tests * p;
    }

    // Shuffles the lines of `shares` within each run of equal `blocks`. The seed is fixed, so that warnings depend on the data
    // alone.
    private double? Shuffle(Matrix shares, int[] ownerOf, int[] blocks, double level)
    {
        var (order, cells, rng) = (Indexes.UpTo(shares.Rows), new double[_lineWeights.Length * shares.Columns], new Rng(0));
        var observed = Statistic(shares, ownerOf, order, cells);
        var (arrangements, matches) = ((int)Math.Ceiling(Matches / level), 1);
        for (var tried = 1; tried < arrangements && matches <= Matches; tried++)
        {
            for (int start = 0, end = 1; end <= order.Length; end++)
            {
                if (end == order.Length || blocks[end] != blocks[start])
                {
                    rng.Shuffle(order.AsSpan(start..end));
                    start = end;
                }
            }

            matches += Statistic(shares, ownerOf, order, cells) >= observed * (1 - 1e-9) - 1e-9 ? 1 : 0;
        }

        return matches <= Matches ? (double)matches / arrangements : null;
    }

    private double Statistic(Matrix shares, int[] ownerOf, int[] order, double[] cells)
    {
        var classes = shares.Columns;
        Array.Clear(cells);
        for (var i = 0; i < _amounts.Length; i++)
        {
            var given = shares.Row(order[ownerOf[i]]);
            for (var label = 0; label < classes; label++)
            {
                cells[_lines[i] * classes + label] += _amounts[i] * given[label];
            }
        }

        var sum = 0.0;
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var weight = _lineWeights[cell / classes] * _classWeights[cell % classes];
            sum += weight > 0 ? cells[cell] * cells[cell] / weight : 0;
        }

        return sum;
    }
}
