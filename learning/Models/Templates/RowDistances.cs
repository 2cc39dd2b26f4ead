using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Templates;

/// <summary>The squared distances between some rows. Those of a few are measured once, for every clustering of a grid.</summary>
internal sealed class RowDistances
{
    private const int MostHeldRows = 256;

    private readonly Matrix? _held;

    public RowDistances(Matrix rows)
    {
        (Rows, _held) = (rows, rows.Rows <= MostHeldRows ? new(rows.Rows, rows.Rows) : null);
        for (var row = 0; _held is not null && row < rows.Rows; row++)
        {
            RowMath.SquaredDistances(rows.Row(row), rows.Values, _held.Row(row));
        }
    }

    public Matrix Rows { get; }

    public double this[int first, int second] =>
        _held?[first, second] ?? RowMath.SquaredDistance(Rows.Row(first), Rows.Row(second));
}
