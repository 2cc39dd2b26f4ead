using System.Numerics;

namespace Biosweep.Learning.Kernels;

/// <summary>Rows stored column by column, one to a lane, so that a point is measured against many at once.</summary>
internal sealed unsafe class TransposedRows
{
    private readonly double[] _strips;
    private readonly int _columns;

    public TransposedRows(Matrix table, ReadOnlySpan<int> rows)
    {
        (_columns, PaddedCount) = (table.Columns, (rows.Length + Strip - 1) / Strip * Strip);
        _strips = new double[checked(PaddedCount * _columns)];
        for (var i = 0; i < rows.Length; i++)
        {
            var row = table.Row(rows[i]);
            var lane = _strips.AsSpan(i / Strip * Strip * _columns + i % Strip);
            for (var column = 0; column < row.Length; column++)
            {
                lane[column * Strip] = row[column];
            }
        }
    }

    /// <summary>The number of rows, with the rows of zeros that fill the last vectors.</summary>
    public int PaddedCount { get; }

    private static int Strip => 4 * Vector<double>.Count;

    /// <summary>Writes <see cref="PaddedCount"/> squared distances.</summary>
    public void SquaredDistances(ReadOnlySpan<double> point, Span<double> distances)
    {
        nint width = Vector<double>.Count;
        fixed (double* strips = _strips, first = point[.._columns], output = distances[..PaddedCount])
        {
            var values = strips;
            for (var sums = output; sums < output + PaddedCount; sums += Strip)
            {
                Vector<double> a = default, b = default, c = default, d = default;
                for (double* at = first, end = first + _columns; at < end; at++, values += Strip)
                {
                    var value = Vector.Create(*at);
                    a += Square(Vector.Load(values) - value);
                    b += Square(Vector.Load(values + width) - value);
                    c += Square(Vector.Load(values + 2 * width) - value);
                    d += Square(Vector.Load(values + 3 * width) - value);
                }

                a.Store(sums);
                b.Store(sums + width);
                c.Store(sums + 2 * width);
                d.Store(sums + 3 * width);
            }
        }

        static Vector<double> Square(Vector<double> gap) => gap * gap;
    }
}
