using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Evaluation;

/// <summary>
/// The area under the ROC curve of one class against the rest: the share of the pairs of a row of the class and another row that
/// its score puts in the right order, ties counting half.
/// </summary>
/// <param name="Area">The area.</param>
/// <param name="Wins">For each row, its pairs that are in the right order, counted in halves.</param>
/// <param name="Unbeaten">For each row of the class, how many of the other rows score at least as high.</param>
internal sealed record RocArea(double Area, int[] Wins, int[] Unbeaten)
{
    /// <summary>Each class's area; null for one that has no row, or all of them.</summary>
    public static RocArea?[] ByClass(ScoredRows rows)
    {
        var areas = new RocArea?[rows.Scores.Columns];
        for (var label = 0; label < areas.Length; label++)
        {
            var inside = rows.Labels.AsSpan().Count(label);
            areas[label] = inside == 0 || inside == rows.Labels.Length ? null : Of(rows, label, inside);
        }

        return areas;
    }

    public static double? Mean(RocArea?[] areas)
    {
        var (sum, count) = (0.0, 0);
        foreach (var area in areas)
        {
            sum += area?.Area ?? 0;
            count += area is null ? 0 : 1;
        }

        return count == 0 ? null : sum / count;
    }

    // Sort the smaller side: only the order between the two sides matters, and with a rare class one of them is tiny. Each row
    // then gets a step number: odd if its score equals one of the smaller side's, and even if it lies between two.
    private static RocArea Of(ScoredRows rows, int label, int inside)
    {
        var (labels, scores, width) = (rows.Labels, rows.Scores.Values, rows.Scores.Columns);
        var outside = labels.Length - inside;
        var fewer = new int[Math.Min(inside, outside)];
        for (int row = 0, filled = 0; row < labels.Length; row++)
        {
            if (inside <= outside ? labels[row] == label : labels[row] != label)
            {
                fewer[filled++] = row;
            }
        }

        new ColumnSorter(fewer.Length).Sort(fewer, rows.Scores, label);
        var levels = Distinct(Array.ConvertAll(fewer, row => scores[row * width + label]));
        var steps = Steps(levels, rows.Scores, label);
        var (own, others) = (new int[2 * levels.Length + 2], new int[2 * levels.Length + 2]);
        for (var row = 0; row < labels.Length; row++)
        {
            (labels[row] == label ? own : others)[steps[row] + 1]++;
        }

        // Summed, these count the rows below each step, so two neighbours add up to twice those below plus those on it.
        for (var step = 1; step < own.Length; step++)
        {
            own[step] += own[step - 1];
            others[step] += others[step - 1];
        }

        // Each row's wins take the place of its step.
        var (wins, unbeaten, total) = (steps, new int[inside], 0L);
        for (int row = 0, met = 0; row < labels.Length; row++)
        {
            var step = steps[row];
            wins[row] = labels[row] == label ? others[step] + others[step + 1] : 2 * inside - own[step] - own[step + 1];
            total += wins[row];
            if (labels[row] == label)
            {
                unbeaten[met++] = outside - others[step];
            }
        }

        // Each pair was counted in halves, and from both its rows.
        return new(total / (4.0 * inside * outside), wins, unbeaten);
    }

    private static double[] Distinct(double[] sorted)
    {
        var count = 1;
        foreach (var score in sorted)
        {
            if (score != sorted[count - 1])
            {
                sorted[count++] = score;
            }
        }

        return sorted[..count];
    }

    // Binary searches with no branch on the scores. Those of a block of rows advance together, so none waits for its last load.
    private static int[] Steps(double[] levels, Matrix scores, int label)
    {
        const int Block = 64;
        var steps = new int[scores.Rows];
        Span<double> sought = stackalloc double[Block];
        for (var first = 0; first < steps.Length; first += Block)
        {
            var below = steps.AsSpan(first, Math.Min(Block, steps.Length - first));
            for (var i = 0; i < below.Length; i++)
            {
                sought[i] = scores.Values[(first + i) * scores.Columns + label];
            }

            for (var length = levels.Length; length > 1; length -= length / 2)
            {
                Halve(levels, length / 2, sought, below);
            }

            for (var i = 0; i < below.Length; i++)
            {
                var at = below[i] + (levels[below[i]] < sought[i] ? 1 : 0);
                below[i] = 2 * at + (at < levels.Length && levels[at] == sought[i] ? 1 : 0);
            }
        }

        return steps;
    }

    private static unsafe void Halve(double[] levels, int half, ReadOnlySpan<double> sought, Span<int> below)
    {
        fixed (double* middle = &levels[half - 1], values = sought)
        {
            for (var i = 0; i < below.Length; i++)
            {
                below[i] += half & -(middle[below[i]] < values[i] ? 1 : 0);
            }
        }
    }
}
