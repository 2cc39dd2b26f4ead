using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Layout;

/// <summary>How a line fits a table.</summary>
internal enum RowKind
{
    /// <summary>It has no filled cell.</summary>
    Empty,

    /// <summary>It has values, and no text where they belong.</summary>
    Data,

    /// <summary>It starts as data does, but has text where a value belongs.</summary>
    Damaged,

    /// <summary>It is a title, heading, footer or the like.</summary>
    Other,
}

/// <summary>What the rows of a table look like.</summary>
/// <param name="Dialect">How they are written.</param>
/// <param name="Kinds">What each column holds: numbers, clock times, text or, so far, nothing.</param>
internal sealed record TableShape(Dialect Dialect, CellKind[] Kinds)
{
    private const int RowsToJudge = 32;

    /// <summary>Whether text in the otherwise empty first column is a header's key, not a row's label.</summary>
    public bool KeysComeFirst { get; init; } = Kinds[0] == CellKind.Empty;

    public int Width => Kinds.Length;

    /// <summary>The cells that a row must have: up to the last column of values.</summary>
    public int Needed => Array.FindLastIndex(Kinds, HoldsValues) + 1;

    public int ValueColumns => Kinds.Count(HoldsValues);

    public static bool HoldsValues(CellKind kind) => kind is CellKind.Number or CellKind.Clock;

    /// <summary>Goes by what most of the first rows have, so that neither a line of header nor a damaged cell misleads.</summary>
    public static TableShape Of(Preview preview, Dialect dialect)
    {
        CellKind[][] rows =
        [
            .. preview.Run.Take(RowsToJudge).Concat(preview.Run.Skip(RowsToJudge).TakeLast(RowsToJudge / 4)).Select(line =>
                Array.ConvertAll(WithoutComment(dialect.Split(preview.Lines[line])), cell => CellValue.Of(cell).Kind)),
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

    /// <summary>The cells before a comment that follows them on their line.</summary>
    public static string[] WithoutComment(string[] cells) =>
        Array.FindIndex(cells, cell => cell.StartsWith('#')
            && Dialect.IsComment(cell)) is > 0 and var start ? cells[..start] : cells;

    public RowKind Classify(string[] cells)
    {
        if (Array.TrueForAll(cells, cell => cell.Length == 0))
        {
            return RowKind.Empty;
        }

        if (KeysComeFirst && CellValue.Of(cells[0]).Kind == CellKind.Text)
        {
            return RowKind.Other;
        }

        string[] filled = [.. cells.Take(Width).Where((cell, column) => cell.Length > 0 && HoldsValues(Kinds[column]))];
        var faults = filled.Count(cell => !CellValue.Of(cell).IsValue);
        if (faults == 0)
        {
            return filled.Length > 0 || cells.Any(cell => CellValue.Of(cell).IsValue) ? RowKind.Data : RowKind.Other;
        }

        var startsWell = CellValue.Of(filled[0]).IsValue || CellValue.IsNearNumber(filled[0])
            || (filled.Length > 1 && faults == 1 && filled[0].Split(' ').Any(word => CellValue.Of(word).Kind == CellKind.Number));
        return startsWell && faults <= Math.Max(1, filled.Length - faults) ? RowKind.Damaged : RowKind.Other;
    }

    /// <summary>Whether a row is a single cell, such as a rate, above or between tables that have several.</summary>
    public bool IsLone(string[] cells) => ValueColumns > 1 && cells.Count(cell => cell.Length > 0) == 1;

    /// <summary>The first column whose cell is not the value that it should be, or -1.</summary>
    public int FindFault(string[] cells) => Enumerable.Range(0, Math.Min(cells.Length, Width)).FirstOrDefault(
        column => HoldsValues(Kinds[column]) && CellValue.Of(cells[column]).Kind == CellKind.Text, -1);
}
