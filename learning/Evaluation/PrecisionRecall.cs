namespace Biosweep.Learning.Evaluation;

/// <summary>
/// The area under the precision-recall curve, as the average precision: steps, with no line drawn between them.
/// </summary>
internal static class PrecisionRecall
{
    /// <summary>Of each class against the rest; null for one that has no row, or all of them.</summary>
    public static double?[] AreaByClass(ScoredRows rows)
    {
        var areas = new double?[rows.Scores.Columns];
        for (var label = 0; label < areas.Length; label++)
        {
            var inside = rows.Labels.AsSpan().Count(label);
            areas[label] = inside == 0 || inside == rows.Labels.Length ? null : Area(rows, label, inside);
        }

        return areas;
    }

    private static double Area(ScoredRows rows, int label, int inside)
    {
        var (own, others) = (new double[inside], new double[rows.Labels.Length - inside]);
        for (int row = 0, filled = 0; row < rows.Labels.Length; row++)
        {
            (rows.Labels[row] == label ? ref own[filled++] : ref others[row - filled]) = rows.Scores[row, label];
        }

        Array.Sort(own);
        Array.Sort(others);

        // From the lowest score up. Equal scores are one threshold, and a missed row is recalled at none.
        var (sum, precision, below) = (0.0, 0.0, 0);
        for (var i = 0; i < own.Length; i++)
        {
            if (own[i] != ConfusionMatrix.NoScore && (i == 0 || own[i] != own[i - 1]))
            {
                while (below < others.Length && others[below] < own[i])
                {
                    below++;
                }

                precision = (double)(own.Length - i) / (own.Length - i + others.Length - below);
            }

            sum += precision;
        }

        return sum / inside;
    }
}
