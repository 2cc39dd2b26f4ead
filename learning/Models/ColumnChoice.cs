using System.Runtime.CompilerServices;

namespace Biosweep.Learning.Models;

/// <summary>The columns that a fit uses. Every row passes through here on its way to a model.</summary>
/// <param name="Width">How many columns the input has.</param>
/// <param name="Kept">Those that screening kept, ascending.</param>
internal sealed record ColumnChoice(int Width, int[] Kept)
{
    /// <summary>Squares and sums of such values cannot overflow, so no model has to think of infinity.</summary>
    private const double Largest = 1e100;

    public static ColumnChoice Make(TrainingSet training, double? screen)
    {
        var all = new int[training.Rows.Columns];
        for (var i = 0; i < all.Length; i++)
        {
            all[i] = i;
        }

        _ = screen;
        return new(all.Length, all);
    }

    public Matrix Take(Matrix rows)
    {
        if (rows.Columns != Width)
        {
            throw new ArgumentException($"The rows have {rows.Columns} columns, but the training rows have {Width}.");
        }

        RequireFinite(rows);
        return Kept.Length == Width ? rows : rows.TakeColumns(Kept);
    }

    /// <summary>From a value for each kept column to one for each column of the input.</summary>
    public double[]? Spread(double[]? values)
    {
        if (values is null)
        {
            return null;
        }

        var spread = new double[Width];
        for (var i = 0; i < Kept.Length; i++)
        {
            spread[Kept[i]] = values[i];
        }

        return spread;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    private static ArgumentException NotFinite(int row, int column) =>
        new($"Row {row + 1}, column {column + 1} is not a number between -1e100 and 1e100.");
}
