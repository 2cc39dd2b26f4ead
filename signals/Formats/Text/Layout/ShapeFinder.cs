using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Layout;

/// <summary>Tells how many columns a table has, and what each holds.</summary>
internal static class ShapeFinder
{
    private const int RowsToJudge = 32;

    /// <summary>Goes by the majority of the first rows, so that a line of header or a damaged cell does not mislead.</summary>
    public static TableShape Find(LeadingLines top, Dialect dialect)
    {
        CellKind[][] rows =
        [
            .. top.Run.Take(RowsToJudge).Concat(top.Run.Skip(RowsToJudge).TakeLast(RowsToJudge / 4)).Select(line =>
                Array.ConvertAll(TableShape.WithoutComment(dialect.Split(top.Lines[line])), cell => CellValue.Of(cell).Kind)),
        ];
        var fewestWords = rows.Min(Words);
        rows = [.. rows.SkipWhile(row => Words(row) > fewestWords && row[0] == CellKind.Text)];
        var width = rows.GroupBy(row => row.Length).MaxBy(group => (group.Count(), group.Key))!.Key;
        var kinds = new CellKind[width];
        for (var column = 0; column < width; column++)
        {
            var counts = new int[(int)CellKind.Text + 1];
            foreach (var row in rows.Where(row => row.Length >= width || (row.Length > 1 && column < row.Length)))
            {
                counts[(int)row[column]]++;
            }

            var (numbers, clocks) = (counts[(int)CellKind.Number], counts[(int)CellKind.Clock]);
            kinds[column] = counts[(int)CellKind.Text] > 4 * (numbers + clocks) ? CellKind.Text
                : clocks > numbers ? CellKind.Clock
                : numbers + counts[(int)CellKind.Missing] > 0 ? CellKind.Number
                : CellKind.Empty;
        }

        return new(dialect, kinds);

        static int Words(CellKind[] row) => row.Count(kind => kind == CellKind.Text);
    }
}
