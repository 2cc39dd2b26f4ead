using System.Runtime.Intrinsics;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>Some rows of a table, and their least and greatest value in each column.</summary>
internal sealed class BoundingBox
{
    /// <summary>A table's rows are padded with zeros to a multiple of this.</summary>
    public const int Lanes = 8;

    /// <summary>A box narrower than this is halved by count, which bounds the depth of a tree.</summary>
    private const float Narrowest = 1e-9f;

    private readonly float[] _table;

    public BoundingBox(float[] table, int width, Memory<int> rows)
    {
        (_table, Rows, Low, High) = (table, rows, new float[width], new float[width]);
        for (var column = 0; column < width; column += Lanes)
        {
            Vector256<float> low = Vector256.Create(float.PositiveInfinity), high = -low;
            foreach (var row in rows.Span)
            {
                var some = Vector256.Create(table, row * width + column);
                (low, high) = (Vector256.MinNative(low, some), Vector256.MaxNative(high, some));
            }

            low.CopyTo(Low, column);
            high.CopyTo(High, column);
        }
    }

    public Memory<int> Rows { get; }

    public float[] Low { get; }

    public float[] High { get; }

    /// <summary>The values of the box's row of this index.</summary>
    public ReadOnlySpan<float> this[int index] => _table.AsSpan(Rows.Span[index] * Low.Length, Low.Length);

    /// <summary>Cuts the longest side in the middle. Unlike the median, that gives outliers boxes of their own.</summary>
    public (BoundingBox Lower, BoundingBox Upper) Halve()
    {
        var (longest, width) = (0, Low.Length);
        for (var column = 1; column < width; column++)
        {
            longest = High[column] - Low[column] > High[longest] - Low[longest] ? column : longest;
        }

        var rows = Rows.Span;
        var (middle, lower) = ((Low[longest] + High[longest]) / 2, 0);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            (rows[i], rows[lower]) = (rows[lower], row);
            lower += middle >= _table[row * width + longest] ? 1 : 0;
        }

        if (lower == rows.Length || High[longest] - Low[longest] < Narrowest)
        {
            lower = rows.Length / 2;
        }

        return (new(_table, width, Rows[..lower]), new(_table, width, Rows[lower..]));
    }
}
