using Biosweep.Signals.Formats.Text.Rows;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>
/// The mean squared differences between cells of a table's first rows. Neighbouring samples are alike, so these show in which
/// direction time runs. A mean of no cells is NaN.
/// </summary>
/// <param name="Down">Between a cell and the one below it.</param>
/// <param name="FarDown">Between cells of a column that are many rows apart.</param>
/// <param name="Across">Between a cell and the next in its row.</param>
/// <param name="FarAcross">Between any two cells of a row.</param>
/// <param name="Wrap">Between the end of a row and the start of the next.</param>
/// <param name="FarWrap">Between the end of a row and the start of one far from it.</param>
internal readonly record struct MeanSteps(
    double Down, double FarDown, double Across, double FarAcross, double Wrap, double FarWrap)
{
    private const int MostRows = 256;
    private const int MostColumns = 32;

    /// <summary>Whether a row is no more like the next than like any other.</summary>
    public bool RowsAreUnrelated => !(Down < 0.7 * FarDown);

    /// <summary>Whether the rows are smooth curves of much the same shape. A grid's rows are only smooth.</summary>
    public bool RowsShareACurve => Across < 0.35 * FarAcross && FarAcross > 1.15 * FarDown;

    /// <summary>Whether one series runs along each row and on into the next.</summary>
    public bool RowsJoinUp => Wrap < 0.3 * FarWrap && Math.Max(Across, Wrap) < 0.3 * Down;

    public static MeanSteps Of(Column[] columns)
    {
        var (width, rows) = (columns.Length, Math.Min(MostRows, columns.Max(column => column.Values.Length)));
        Mean down = default, farDown = default, across = default, farAcross = default, wrap = default, farWrap = default;
        for (var row = 0; row < rows; row++)
        {
            wrap.Add(Cell(row, width - 1) - Cell(row + 1, 0));
            farWrap.Add(Cell(row, width - 1) - Cell(row + 7 + (row % 23), 0));
            var stride = 1 + (width / MostColumns);
            for (var column = row % stride; column < width; column += stride)
            {
                // The far cells lie at varying distances, so that no period of the signal can match them.
                var cell = Cell(row, column);
                down.Add(cell - Cell(row + 1, column));
                farDown.Add(cell - Cell(row + 7 + ((row + column) % 23), column));
                across.Add(cell - Cell(row, column + 1));
                farAcross.Add(cell - Cell(row, (column + 1 + (row * 31 % Math.Max(1, width - 1))) % width));
            }
        }

        return new(down.Value, farDown.Value, across.Value, farAcross.Value, wrap.Value, farWrap.Value);

        double Cell(int row, int column) =>
            column < width && row < columns[column].Values.Length ? columns[column].Values[row] : double.NaN;
    }

    private struct Mean
    {
        private double _sum;
        private int _count;

        public readonly double Value => _sum / _count;

        public void Add(double step) => (_sum, _count) = double.IsNaN(step) ? (_sum, _count) : (_sum + (step * step), _count + 1);
    }
}
