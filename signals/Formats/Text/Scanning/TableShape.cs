namespace Biosweep.Signals.Formats.Text.Scanning;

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
    /// <summary>Whether text in the otherwise empty first column is a header's key, not a row's label.</summary>
    public bool KeysComeFirst { get; init; } = Kinds[0] == CellKind.Empty;

    public int Width => Kinds.Length;

    /// <summary>The cells before the optional ones, if the table has any such.</summary>
    public int? RequiredCells { get; init; }

    /// <summary>The cells that a row must have: up to the last column of values that is not optional.</summary>
    public int Needed => RequiredCells ?? Array.FindLastIndex(Kinds, HoldsValues) + 1;

    public int ValueColumns => Kinds.Count(HoldsValues);

    public static bool HoldsValues(CellKind kind) => kind is CellKind.Number or CellKind.Clock;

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
    public bool IsSingleCell(string[] cells) => ValueColumns > 1 && cells.Count(cell => cell.Length > 0) == 1;

    /// <summary>The first column whose cell is not the value that it should be, or -1.</summary>
    public int FindFault(string[] cells) => Enumerable.Range(0, Math.Min(cells.Length, Width)).FirstOrDefault(
        column => HoldsValues(Kinds[column]) && CellValue.Of(cells[column]).Kind == CellKind.Text, -1);
}
