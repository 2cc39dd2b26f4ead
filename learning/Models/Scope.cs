using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Models;

/// <summary>
/// The part of a problem that a model sees: the columns that screening kept, and the classes that have training rows.
/// Every row passes through here on its way in, and every score on its way out.
/// </summary>
/// <param name="Columns">How many columns the input has.</param>
/// <param name="KeptColumns">Those that the model sees, ascending.</param>
/// <param name="Classes">How many classes the output has.</param>
/// <param name="KeptClasses">Those that the model sees, ascending.</param>
internal sealed record Scope(int Columns, int[] KeptColumns, int Classes, int[] KeptClasses)
{
    public const int MostColumns = 1 << 20;
    public const int MostClasses = ushort.MaxValue;

    /// <summary>Squares and sums of such values cannot overflow, so no model has to think of infinity.</summary>
    private const double Largest = 1e100;

    /// <summary>Decides the scope from the training rows alone, and narrows them to it.</summary>
    public static (Scope Scope, TrainingSet Training) Narrow(TrainingSet training, double? screen)
    {
        var (rows, classes) = (training.Rows, training.Classes);
        if (rows.Rows == 0 || rows.Columns is 0 or > MostColumns || classes.Count is 0 or > MostClasses)
        {
            throw new ArgumentException(
                $"A training set needs a row, 1 to {MostColumns} columns and 1 to {MostClasses} classes.");
        }

        if (training.Labels.Length != rows.Rows || training.Labels.Span.ContainsAnyExceptInRange(0, classes.Count - 1))
        {
            throw new ArgumentException("Each training row needs one label, which is an index into the classes.");
        }

        RequireFinite(rows);
        var present = new List<int>();
        for (var label = 0; label < classes.Count; label++)
        {
            if (training.Labels.Span.Contains(label))
            {
                present.Add(label);
            }
        }

        if (present.Count < classes.Count)
        {
            var labels = Array.ConvertAll(training.Labels.ToArray(), present.IndexOf);
            training = new(rows, labels, present.ConvertAll(label => classes[label]));
        }

        var kept = screen is { } level ? Screening.Keep(training, level) : Indexes.UpTo(rows.Columns);
        var scope = new Scope(rows.Columns, kept, classes.Count, [.. present]);
        return (scope, training with { Rows = scope.TakeColumns(rows) });
    }

    public static Scope Read(ModelReader reader)
    {
        var (columns, classes) = (reader.ReadInt(1, MostColumns), reader.ReadInt(1, MostClasses));
        return new(columns, ReadKept(columns), classes, ReadKept(classes));

        int[] ReadKept(int count)
        {
            var kept = reader.ReadInts(reader.ReadInt(1, count), 0, count - 1);
            for (var i = 1; i < kept.Length; i++)
            {
                ModelReader.Require(kept[i - 1] < kept[i], "its columns or classes are out of order");
            }

            return kept;
        }
    }

    public void Write(ModelWriter writer) =>
        writer.Write([Columns, Classes, KeptColumns.Length, .. KeptColumns, KeptClasses.Length, .. KeptClasses]);

    public Matrix Narrow(Matrix rows)
    {
        if (rows.Columns != Columns)
        {
            throw new ArgumentException($"The rows have {rows.Columns} columns, but the training rows have {Columns}.");
        }

        RequireFinite(rows);
        return TakeColumns(rows);
    }

    /// <summary>Gives 0 to the classes and columns that the model did not see.</summary>
    public Prediction Widen(Prediction prediction) => new(
        Widen(prediction.Scores, KeptClasses, Classes),
        prediction.Importance is { } shares ? Widen(new(1, shares.Length, shares), KeptColumns, Columns).Values : null);

    private static Matrix Widen(Matrix narrow, int[] kept, int width)
    {
        if (kept.Length == width)
        {
            return narrow;
        }

        var wide = new Matrix(narrow.Rows, width);
        for (var row = 0; row < narrow.Rows; row++)
        {
            for (var i = 0; i < kept.Length; i++)
            {
                wide.Row(row)[kept[i]] = narrow[row, i];
            }
        }

        return wide;
    }

    private static void RequireFinite(Matrix rows)
    {
        var values = rows.Values;
        for (var i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) <= Largest))
            {
                throw NotFinite(i / rows.Columns, i % rows.Columns);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ArgumentException NotFinite(int row, int column) =>
        new($"Row {row + 1}, column {column + 1} is not a number between -1e100 and 1e100.");

    private Matrix TakeColumns(Matrix rows) => KeptColumns.Length == Columns ? rows : rows.TakeColumns(KeptColumns);
}
