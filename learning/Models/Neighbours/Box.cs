using System.Numerics;
using System.Runtime.CompilerServices;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>Some rows of a table, and their least and greatest value in each column.</summary>
internal sealed class Box
{
    /// <summary>A box narrower than this is halved by count, which bounds the depth of a tree.</summary>
    private const double Narrowest = 1e-9;

    private readonly Matrix _table;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Box(Matrix table, Memory<int> rows)
    {
        (_table, Rows) = (table, rows);
        var (low, high) = (Low, High) = (table.Row(rows.Span[0]).ToArray(), table.Row(rows.Span[0]).ToArray());
        foreach (var row in rows.Span)
        {
            var values = table.Row(row);
            var column = 0;
            for (; column <= values.Length - Vector<double>.Count; column += Vector<double>.Count)
            {
                var some = Vector.LoadUnsafe(ref values[column]);
                Vector.MinNative(Vector.LoadUnsafe(ref low[column]), some).StoreUnsafe(ref low[column]);
                Vector.MaxNative(Vector.LoadUnsafe(ref high[column]), some).StoreUnsafe(ref high[column]);
            }

            for (; column < values.Length; column++)
            {
                low[column] = double.MinNative(low[column], values[column]);
                high[column] = double.MaxNative(high[column], values[column]);
            }
        }
    }

    public Memory<int> Rows { get; }

    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>Cuts the longest side in the middle. Unlike the median, that gives outliers boxes of their own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Box Lower, Box Upper) Halve()
    {
        var longest = 0;
        for (var column = 1; column < Low.Length; column++)
        {
            longest = High[column] - Low[column] > High[longest] - Low[longest] ? column : longest;
        }

        var rows = Rows.Span;
        var (middle, lower) = ((Low[longest] + High[longest]) / 2, 0);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            (rows[i], rows[lower]) = (rows[lower], row);
            lower += middle >= _table.Values[row * Low.Length + longest] ? 1 : 0;
        }

        if (lower == rows.Length || High[longest] - Low[longest] < Narrowest)
        {
            lower = rows.Length / 2;
        }

        return (new(_table, Rows[..lower]), new(_table, Rows[lower..]));
    }
}
