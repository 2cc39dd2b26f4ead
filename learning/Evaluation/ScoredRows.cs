using Biosweep.Learning.Kernels;
using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Evaluation;

/// <summary>Test rows with the scores that a model gave them.</summary>
/// <param name="Labels">Each row's true class, as a column of <paramref name="Scores"/>.</param>
/// <param name="Subjects">Each row's subject, as a number from 0. Numbers may be skipped.</param>
/// <param name="Scores">A finite score for each row and class.</param>
/// <remarks>
/// Where a detector finds the rows, an extra one has the label −1. A missed one scores −∞ in every class, and so is predicted as
/// −1 and ranks last.
/// </remarks>
public sealed record ScoredRows(int[] Labels, int[] Subjects, Matrix Scores)
{
    /// <summary>Each row's class where thresholds decided it; null where the highest score wins.</summary>
    private int[]? Decisions { get; init; }

    /// <summary>The class with the highest score in a row; the first wins a tie.</summary>
    public int Predicted(int row) => Decisions?[row] ?? ConfusionMatrix.Winner(Scores.Row(row));

    /// <summary>The rows of several splits, one after another.</summary>
    internal static ScoredRows Join(IReadOnlyList<ScoredRows> parts) => new(
        Join(parts, part => part.Labels), Join(parts, part => part.Subjects),
        Matrix.Stack([.. parts.Select(part => part.Scores)]))
    {
        Decisions = parts[0].Decisions is null ? null : Join(parts, part => part.Decisions!),
    };

    /// <summary>The same rows with the classes that a threshold gives them, if there is one.</summary>
    internal ScoredRows DecidedBy(Threshold? threshold) => threshold is null ? this : DecidedBy(_ => threshold);

    /// <summary>The same, given each row's threshold.</summary>
    internal ScoredRows DecidedBy(Func<int, Threshold> thresholdOf) =>
        this with { Decisions = [.. Labels.Select((_, row) => thresholdOf(row).ClassOf(Scores.Row(row)))] };

    /// <summary>The counts of all the rows.</summary>
    internal ConfusionMatrix Count() =>
        Decisions is null ? ConfusionMatrix.Of(Labels, Scores) : Count([Range.All]);

    /// <summary>The counts of some stretches of the rows.</summary>
    internal ConfusionMatrix Count(IEnumerable<Range> stretches)
    {
        var counts = new int[ConfusionMatrix.Cells(Scores.Columns)];
        foreach (var stretch in stretches)
        {
            var (first, length) = stretch.GetOffsetAndLength(Labels.Length);
            for (var row = first; row < first + length; row++)
            {
                counts[ConfusionMatrix.CellOf(Labels[row], Predicted(row), Scores.Columns)]++;
            }
        }

        return new(Scores.Columns, counts);
    }

    /// <summary>A copy of the given rows, in the given order.</summary>
    internal ScoredRows TakeRows(ReadOnlySpan<int> rows) =>
        new(Indexes.Pick(Labels, rows), Indexes.Pick(Subjects, rows), Scores.TakeRows(rows))
        {
            Decisions = Decisions is null ? null : Indexes.Pick(Decisions, rows),
        };

    /// <summary>For each subject's number, a new one from 0 in order of their first rows; −1 if they have none.</summary>
    internal int[] NumberSubjects(out int count)
    {
        var highest = -1;
        foreach (var subject in Subjects)
        {
            highest = Math.Max(highest, subject);
        }

        var numbers = new int[highest + 1];
        Array.Fill(numbers, -1);
        count = 0;
        foreach (var subject in Subjects)
        {
            if (numbers[subject] < 0)
            {
                numbers[subject] = count++;
            }
        }

        return numbers;
    }

    private static int[] Join(IReadOnlyList<ScoredRows> parts, Func<ScoredRows, int[]> column) => [.. parts.SelectMany(column)];
}
