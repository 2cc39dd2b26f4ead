namespace Biosweep.Learning.Evaluation;

/// <summary>The area under the precision-recall curve as the average precision: in steps, with no lines between them.</summary>
internal static class PrecisionRecall
{
    /// <summary>Of each class against the rest, from its ROC area's counts; null where there is none of those.</summary>
    public static double?[] AreaByClass(ScoredRows rows, RocArea?[] areas) =>
        [.. areas.Select((area, label) => area is null ? default(double?) : Area(rows, label, [.. area.Unbeaten]))];

    private static double Area(ScoredRows rows, int label, int[] unbeaten)
    {
        var own = new double[unbeaten.Length];
        for (int row = 0, filled = 0; row < rows.Labels.Length; row++)
        {
            if (rows.Labels[row] == label)
            {
                own[filled++] = rows.Scores[row, label];
            }
        }

        // From the lowest score up. Equal scores are one threshold, and a missed row is recalled at none.
        Array.Sort(own, unbeaten);
        var (sum, precision) = (0.0, 0.0);
        for (var i = 0; i < own.Length; i++)
        {
            if (own[i] != ConfusionMatrix.NoScore && (i == 0 || own[i] != own[i - 1]))
            {
                precision = (double)(own.Length - i) / (own.Length - i + unbeaten[i]);
            }

            sum += precision;
        }

        return sum / own.Length;
    }
}
