using System.Numerics;
using System.Runtime.CompilerServices;

namespace Biosweep.Learning.Models.Networks;

/// <summary>A matrix whose rows are padded to whole strips of four vectors, so that a product has no remainder.</summary>
internal sealed unsafe class PaddedMatrix
{
    public PaddedMatrix(int rows, int columns)
    {
        (Rows, Columns, Stride) = (rows, columns, (columns + Strip - 1) / Strip * Strip);
        Values = new double[checked(rows * Stride)];
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public double[] Values { get; }

    private static int Strip => 4 * Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => Values.AsSpan(row * Stride, Columns);

    /// <summary>Sets the first rows to left × right, over so many terms. Each cell has a lane, so any width adds alike.</summary>
    public void SetProduct(PaddedMatrix left, PaddedMatrix right, int rows, int terms) =>
        Multiply(left, left.Stride, 1, right, rows, terms);

    /// <summary>The same with <paramref name="left"/> transposed.</summary>
    public void SetTransposedProduct(PaddedMatrix left, PaddedMatrix right, int rows, int terms) =>
        Multiply(left, 1, left.Stride, right, rows, terms);

    /// <summary>Copies the first rows of <paramref name="source"/> into the first columns.</summary>
    public void SetTransposed(PaddedMatrix source, int rows)
    {
        fixed (double* from = source.Values, to = Values)
        {
            nint fromStride = source.Stride, toStride = Stride, columns = Math.Min(Rows, source.Columns);
            for (nint row = 0; row < rows; row++)
            {
                for (nint column = 0; column < columns; column++)
                {
                    to[column * toStride + row] = from[row * fromStride + column];
                }
            }
        }
    }

    public Matrix ToMatrix()
    {
        var matrix = new Matrix(Rows, Columns);
        for (var row = 0; row < Rows; row++)
        {
            Row(row).CopyTo(matrix.Row(row));
        }

        return matrix;
    }

    private void Multiply(PaddedMatrix left, nint rowStep, nint termStep, PaddedMatrix right, int rows, int terms)
    {
        nint stride = Stride, width = Vector<double>.Count;
        fixed (double* factors = left.Values, lines = right.Values.AsSpan(0, terms * Stride))
        fixed (double* product = Values.AsSpan(0, rows * Stride))
        {
            for (nint row = 0; row < rows; row++)
            {
                for (nint strip = 0; strip < stride; strip += Strip)
                {
                    Vector<double> a = default, b = default, c = default, d = default;
                    double* factor = factors + row * rowStep, line = lines + strip, cells = product + row * stride + strip;
                    for (var term = terms; term > 0; term--, factor += termStep, line += stride)
                    {
                        var all = Vector.Create(*factor);
                        a += all * Vector.Load(line);
                        b += all * Vector.Load(line + width);
                        c += all * Vector.Load(line + 2 * width);
                        d += all * Vector.Load(line + 3 * width);
                    }

                    a.Store(cells);
                    b.Store(cells + width);
                    c.Store(cells + 2 * width);
                    d.Store(cells + 3 * width);
                }
            }
        }
    }
}
