using System.Runtime.Intrinsics;

namespace Biosweep.Learning.Kernels;

/// <summary>Products of matrices, four rows by eight columns at a time. Each cell adds its terms in order, in one lane.</summary>
internal static unsafe class MatrixProduct
{
    private const int TileRows = 4;
    private const int TileColumns = 8;

    /// <summary>The width to which a product's rows must be padded.</summary>
    public static int Padded(int columns) => (columns + TileColumns - 1) / TileColumns * TileColumns;

    /// <summary>Adds some rows of <paramref name="left"/>, times a padded matrix, to the first rows of the product.</summary>
    public static void Add(Matrix left, int from, int count, Matrix right, Matrix product)
    {
        nint terms = left.Columns, width = Padded(right.Columns);
        fixed (double* rows = left.Values.Slice(from * left.Columns, count * left.Columns))
        fixed (double* lines = right.Values[..(int)(terms * width)])
        fixed (double* cells = product.Values[..(int)(count * width)])
        {
            for (nint row = 0, step; row < count; row += step * (TileRows - 1) + 1)
            {
                // With a step of 0, a tile is one row four times over, which serves the last rows.
                step = row + TileRows <= count ? 1 : 0;
                for (nint column = 0; column < width; column += TileColumns)
                {
                    var tile = cells + row * width + column;
                    AddTile(rows + row * terms, step * terms, 1, lines + column, width, terms, tile, step * width);
                }
            }
        }
    }

    /// <summary>Adds XᵀX, for X the first rows of a padded matrix, to the lower triangle of a square of that width.</summary>
    public static void AddGram(Matrix rows, int count, Matrix gram)
    {
        nint width = Padded(rows.Columns);
        fixed (double* values = rows.Values[..(int)(count * width)], cells = gram.Values[..(int)(width * width)])
        {
            for (nint row = 0; row < width; row += TileRows)
            {
                for (nint column = 0; column <= row; column += TileColumns)
                {
                    AddTile(values + row, 1, width, values + column, width, count, cells + row * width + column, width);
                }
            }
        }
    }

    private static void AddTile(
        double* left, nint rowStep, nint termStep, double* right, nint rightStep, nint terms, double* cells, nint cellStep)
    {
        Vector256<double> a0 = Vector256.Load(cells), b0 = Vector256.Load(cells + 4);
        Vector256<double> a1 = Vector256.Load(cells + cellStep), b1 = Vector256.Load(cells + cellStep + 4);
        Vector256<double> a2 = Vector256.Load(cells + 2 * cellStep), b2 = Vector256.Load(cells + 2 * cellStep + 4);
        Vector256<double> a3 = Vector256.Load(cells + 3 * cellStep), b3 = Vector256.Load(cells + 3 * cellStep + 4);
        for (var lastRow = 3 * rowStep; terms > 0; terms--, left += termStep, right += rightStep)
        {
            Vector256<double> a = Vector256.Load(right), b = Vector256.Load(right + 4), factor = Vector256.Create(left[0]);
            (a0, b0, factor) = (a0 + factor * a, b0 + factor * b, Vector256.Create(left[rowStep]));
            (a1, b1, factor) = (a1 + factor * a, b1 + factor * b, Vector256.Create(left[2 * rowStep]));
            (a2, b2, factor) = (a2 + factor * a, b2 + factor * b, Vector256.Create(left[lastRow]));
            (a3, b3) = (a3 + factor * a, b3 + factor * b);
        }

        Store(a0, b0, cells);
        Store(a1, b1, cells + cellStep);
        Store(a2, b2, cells + 2 * cellStep);
        Store(a3, b3, cells + 3 * cellStep);

        static void Store(Vector256<double> a, Vector256<double> b, double* row)
        {
            a.Store(row);
            b.Store(row + 4);
        }
    }
}
