namespace Biosweep.Learning.Statistics;

/// <summary>Rows with each one's class, as an index into the classes.</summary>
internal sealed record LabelledRows(Matrix Rows, ReadOnlyMemory<int> Labels, IReadOnlyList<string> Classes);

/// <summary>One feature's tests.</summary>
/// <param name="Sorted">Its values in each class, ascending.</param>
/// <param name="Normality">Lilliefors' test in each class; null where there are too few values, or all are equal.</param>
/// <param name="Pairs">The rank-sum test of each pair of classes.</param>
internal sealed record FeatureTests(double[][] Sorted, Significance?[] Normality, IReadOnlyList<PairTest> Pairs);

/// <summary>Whether a feature differs between two classes.</summary>
internal sealed record PairTest(int First, int Second, Significance RankSum);

/// <summary>Finds the features whose values differ between classes.</summary>
internal static class Screening
{
    /// <summary>
    /// The columns that differ at <paramref name="level"/> in any pair of classes, or else the one with the least p.
    /// </summary>
    public static int[] Keep(LabelledRows training, double level)
    {
        var kept = new List<int>();
        var (best, least) = (0, double.PositiveInfinity);
        for (var column = 0; column < training.Rows.Columns; column++)
        {
            var p = 1.0;
            foreach (var pair in TestPairs(SortByClass(training, column)))
            {
                p = Math.Min(p, pair.RankSum.P);
            }

            if (p < level)
            {
                kept.Add(column);
            }

            (best, least) = p < least ? (column, p) : (best, least);
        }

        return kept.Count > 0 || training.Rows.Columns == 0 ? [.. kept] : [best];
    }

    /// <summary>A column's tests, as a description of the rows. Nothing is fitted from them.</summary>
    public static FeatureTests Describe(LabelledRows rows, int column)
    {
        var sorted = SortByClass(rows, column);
        return new(sorted, Array.ConvertAll(sorted, values => Lilliefors.TestSorted(values)), TestPairs(sorted));
    }

    private static List<PairTest> TestPairs(double[][] sorted)
    {
        var pairs = new List<PairTest>();
        for (var first = 0; first < sorted.Length; first++)
        {
            for (var second = first + 1; second < sorted.Length; second++)
            {
                pairs.Add(new(first, second, RankSum.TestSorted(sorted[first], sorted[second])));
            }
        }

        return pairs;
    }

    private static double[][] SortByClass(LabelledRows rows, int column)
    {
        var labels = rows.Labels.Span;
        var byClass = new double[rows.Classes.Count][];
        for (var label = 0; label < byClass.Length; label++)
        {
            var values = byClass[label] = new double[labels.Count(label)];
            for (int row = 0, filled = 0; filled < values.Length; row++)
            {
                if (labels[row] == label)
                {
                    values[filled++] = rows.Rows[row, column];
                }
            }

            Array.Sort(values);
        }

        return byClass;
    }
}
