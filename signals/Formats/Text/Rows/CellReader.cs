using Biosweep.Signals.Formats.Text.Layout;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>Reads the cells that the fast path leaves, and refuses those that could be read in two ways.</summary>
internal sealed class CellReader(SourceFile file, Dialect dialect)
{
    private const int MostQuotedDigits = 6;

    /// <summary>The dialect, with the decimal mark of the first fraction if the top of the file had none.</summary>
    public Dialect Dialect { get; private set; } = dialect;

    /// <summary>The value of a cell of a column of numbers or of clock times.</summary>
    /// <param name="cell">The trimmed cell.</param>
    /// <param name="kind">What the column holds.</param>
    /// <param name="previous">The value before it.</param>
    /// <param name="line">Its line.</param>
    /// <param name="column">Its index in the line.</param>
    public double Read(string cell, CellKind kind, double previous, long line, int column)
    {
        var value = CellValue.Of(cell);
        if (value.Kind is CellKind.Empty or CellKind.Missing)
        {
            return value.Kind == CellKind.Empty ? ColumnStore.Empty : double.NaN;
        }

        if (value.Kind != kind)
        {
            throw NotAValue(cell, kind, line, column);
        }

        if (value.Mark != '\0' && Dialect.Mark == '\0')
        {
            var unusual = value.Mark == ',' || Dialect.Separator == ';';
            Dialect = unusual && CellValue.MayBeGrouped(cell) && Math.Abs(previous) >= 100
                ? throw file.Error($"Line {line}, column {column + 1}: {cell} {DialectFinder.AmbiguousMarkAdvice}")
                : Dialect with { Mark = value.Mark };
        }

        // The other mark does no harm where it can be neither a separator nor a thousands separator.
        var clear = value.Mark == '\0' || value.Mark == Dialect.Mark
            || (Dialect.Separator is '\t' or ';' or '|' && !CellValue.MayBeGrouped(cell));
        return clear ? value.Value : throw file.Error(
            $"Line {line}, column {column + 1}: {cell} has '{value.Mark}' where other numbers have the decimal mark "
            + $"'{Dialect.Mark}'. Use one mark throughout, and no thousands separators.");
    }

    /// <summary>The error for a cell. It is quoted only if it is nearly a short number: others could identify a person.</summary>
    public RecordingFormatException NotAValue(string cell, CellKind kind, long line, int column)
    {
        var isShort = cell.Count(char.IsAsciiDigit) <= MostQuotedDigits;
        var subject = isShort && CellValue.IsNearNumber(cell) && !cell.Any(char.IsControl) ? $"'{cell}'" : "the cell";
        return file.Error($"Line {line}, column {column + 1}: {subject} is not a {(kind == CellKind.Clock ? "time" : "number")}. "
            + $"Correct it, or write NaN if the value is missing.");
    }
}
