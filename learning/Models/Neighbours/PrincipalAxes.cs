using System.Runtime.Intrinsics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>
/// A rotation onto the directions in which some rows spread. It keeps distances, but boxes fit correlated columns far more
/// tightly afterwards. How well the axes are found decides only speed, so a sample and a few rounds are enough.
/// </summary>
internal sealed class PrincipalAxes
{
    private const int MostSampled = 1024;
    private const int Rounds = 4;

    /// <summary>For each column, its part in each axis, padded with zeros as a <see cref="BoundingBox"/> has it.</summary>
    private readonly Matrix _parts;

    /// <summary>Hestenes' method: each pair of columns is rotated repeatedly, until the two are uncorrelated.</summary>
    public PrincipalAxes(Matrix rows)
    {
        var sample = new Matrix(rows.Columns, Math.Min(rows.Rows, MostSampled));
        var axes = new Matrix(rows.Columns, rows.Columns);
        for (var column = 0; column < rows.Columns; column++)
        {
            axes.Row(column)[column] = 1;
            for (var i = 0; i < sample.Columns; i++)
            {
                sample.Row(column)[i] = rows[(int)((long)i * rows.Rows / sample.Columns), column];
            }
        }

        for (var round = 0; round < Rounds; round++)
        {
            for (var first = 0; first < rows.Columns; first++)
            {
                for (var second = first + 1; second < rows.Columns; second++)
                {
                    Span<double> a = sample.Row(first), b = sample.Row(second);
                    var angle = Math.Atan2(2 * RowMath.Dot(a, b), RowMath.Dot(a, a) - RowMath.Dot(b, b)) / 2;
                    RotatePair(a, b, angle);
                    RotatePair(axes.Row(first), axes.Row(second), angle);
                }
            }
        }

        _parts = new(rows.Columns, (rows.Columns + BoundingBox.Lanes - 1) / BoundingBox.Lanes * BoundingBox.Lanes);
        for (var cell = 0; cell < axes.Values.Length; cell++)
        {
            _parts.Row(cell % rows.Columns)[cell / rows.Columns] = axes.Values[cell];
        }
    }

    /// <summary>The number of coordinates that a row is given, padding included.</summary>
    public int Width => _parts.Columns;

    /// <summary>A row's coordinates along the axes.</summary>
    public void Rotate(ReadOnlySpan<double> row, Span<float> rotated)
    {
        for (var first = 0; first < Width; first += BoundingBox.Lanes)
        {
            Vector256<double> front = default, back = default;
            for (int column = 0, at = first; column < row.Length; column++, at += Width)
            {
                front += row[column] * Vector256.Create(_parts.Room, at);
                back += row[column] * Vector256.Create(_parts.Room, at + Vector256<double>.Count);
            }

            Vector256.Narrow(front, back).CopyTo(rotated[first..]);
        }
    }

    private static void RotatePair(Span<double> a, Span<double> b, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        for (var i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = (cos * a[i] + sin * b[i], cos * b[i] - sin * a[i]);
        }
    }
}
