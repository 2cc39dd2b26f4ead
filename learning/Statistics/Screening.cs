using Biosweep.Learning.Models;

namespace Biosweep.Learning.Statistics;

/// <summary>Finds the features whose values differ between classes.</summary>
internal static class Screening
{
    /// <summary>The columns that differ at <paramref name="level"/> in any pair of classes, or else the one with the smallest p.</summary>
    public static int[] Keep(TrainingSet training, double level)
    {
        var kept = new List<int>();
        var (best, smallest) = (0, double.PositiveInfinity);
        var byClass = RoomByClass(training);
        for (var column = 0; column < training.Rows.Columns; column++)
        {
            FillSorted(training, column, byClass);
            var p = 1.0;
            for (var a = 0; a < byClass.Length; a++)
            {
                for (var b = a + 1; b < byClass.Length; b++)
                {
                    p = Math.Min(p, RankSum.TestSorted(byClass[a], byClass[b]).P);
                }
            }

            if (p < level)
            {
                kept.Add(column);
            }

            if (p < smallest)
            {
                (best, smallest) = (column, p);
            }
        }

        return kept.Count > 0 || training.Rows.Columns == 0 ? [.. kept] : [best];
    }

    private static double[][] RoomByClass(TrainingSet rows)
    {
        var byClass = new double[rows.Classes.Count][];
        for (var label = 0; label < byClass.Length; label++)
        {
            byClass[label] = new double[rows.Labels.Span.Count(label)];
        }

        return byClass;
    }

    private static void FillSorted(TrainingSet rows, int column, double[][] byClass)
    {
        var filled = new int[byClass.Length];
        var labels = rows.Labels.Span;
        for (var row = 0; row < labels.Length; row++)
        {
            byClass[labels[row]][filled[labels[row]]++] = rows.Rows[row, column];
        }

        foreach (var values in byClass)
        {
            Array.Sort(values);
        }
    }
}
