using Biosweep.Learning.Kernels;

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
    /// <summary>The class with the highest score in a row; the first wins a tie.</summary>
    public int Predicted(int row) => ConfusionMatrix.Winner(Scores.Row(row));

    /// <summary>The counts of all the rows.</summary>
    internal ConfusionMatrix Count() => ConfusionMatrix.Of(Labels, Scores);

    /// <summary>The counts of the given rows.</summary>
    internal ConfusionMatrix Count(ReadOnlySpan<int> rows)
    {
        var counts = new int[ConfusionMatrix.Cells(Scores.Columns)];
        foreach (var row in rows)
        {
            counts[ConfusionMatrix.CellOf(Labels[row], Predicted(row), Scores.Columns)]++;
        }

        return new(Scores.Columns, counts);
    }

    /// <summary>A copy of the given rows, in the given order.</summary>
    internal ScoredRows TakeRows(ReadOnlySpan<int> rows) =>
        new(Indexes.Pick(Labels, rows), Indexes.Pick(Subjects, rows), Scores.TakeRows(rows));

    /// <summary>Each row's subject, numbered from 0 with none skipped.</summary>
    internal int[] NumberSubjects(out int count)
    {
        var highest = -1;
        foreach (var subject in Subjects)
        {
            highest = Math.Max(highest, subject);
        }

        var (numbers, ofRow) = (new int[highest + 1], new int[Subjects.Length]);
        count = 0;
        for (var row = 0; row < ofRow.Length; row++)
        {
            ref var number = ref numbers[Subjects[row]];
            number = number == 0 ? ++count : number;
            ofRow[row] = number - 1;
        }

        return ofRow;
    }
}
