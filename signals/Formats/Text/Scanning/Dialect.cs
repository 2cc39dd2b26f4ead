namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>How a table's rows are written.</summary>
/// <param name="Separator">What parts the cells; a space stands for any run of spaces and tabs.</param>
/// <param name="Mark">The decimal mark, or zero if only whole numbers have been seen.</param>
/// <param name="SpaceFollows">Whether a comma separates only before a space, being the decimal mark elsewhere.</param>
internal readonly record struct Dialect(char Separator, char Mark = '\0', bool SpaceFollows = false)
{
    /// <summary>The mark to parse with. Until it is known this is a digit, so that a fraction stops the fast path.</summary>
    public byte MarkByte => (byte)(Mark == '\0' ? '0' : Mark);

    /// <summary>Whether a line starts as comments do. A spreadsheet's <c>#N/A</c> does not.</summary>
    public static bool IsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart(" \t\"");
        var first = line.IndexOfAny("\t;|,\"") is >= 0 and var end ? line[..end] : line;
        return line is ['#' or '%', ..] or ['/', '/', ..] && CellValue.Of(first).Kind != CellKind.Missing;
    }

    public string[] Split(string line) =>
        SpaceFollows ? Cells.Split(line.Replace(", ", "\t", StringComparison.Ordinal), '\t') : Cells.Split(line, Separator);
}
