namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>Cuts delimited text into trimmed cells. A space as the separator stands for any run of spaces and tabs.</summary>
internal static class Cells
{
    /// <summary>The separators other than white space, those least likely to occur inside a cell first.</summary>
    public const string Separators = "\t;|,";

    /// <summary>The separator that a spreadsheet's <c>sep=;</c> line declares, or null for any other line.</summary>
    public static char? DeclaredSeparator(ReadOnlySpan<char> line)
    {
        line = line.TrimStart('"');
        return line.Length > 4 && line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            ? line[4..].StartsWith(@"\t") ? '\t' : char.IsAscii(line[4]) && !char.IsLetterOrDigit(line[4]) ? line[4] : null
            : null;
    }

    /// <summary>The cells of one line.</summary>
    public static string[] Split(ReadOnlySpan<char> line, char separator)
    {
        List<string> cells = [];
        ReadRow(line, separator, cells, out _);
        return [.. cells];
    }

    /// <summary>Adds the cells of the text's first row, whose quoted cells may hold line ends.</summary>
    /// <returns>The row's length, with its line end.</returns>
    public static int ReadRow(ReadOnlySpan<char> text, char separator, List<string> cells, out bool openQuote)
    {
        openQuote = false;
        var blanks = separator == '\t' ? " " : " \t";
        ReadOnlySpan<char> ends = [separator, separator == ' ' ? '\t' : separator, '\r', '\n'];
        var rest = text;
        while (true)
        {
            rest = rest.TrimStart(blanks);
            var quoted = rest is ['"', ..] ? QuotedLength(rest) : 0;
            openQuote |= quoted < 0;
            quoted = Math.Max(quoted, 0);
            var length = rest[quoted..].IndexOfAny(ends) is >= 0 and var end ? quoted + end : rest.Length;

            // A quote that closes lines later and in the middle of a cell was opened by mistake.
            openQuote |= !rest[quoted..length].IsWhiteSpace() && rest[..quoted].ContainsAny('\r', '\n');
            if (length > 0 || separator != ' ')
            {
                cells.Add(Unquote(rest[..length]));
            }

            rest = rest[length..];
            if (rest is [] or ['\r' or '\n', ..])
            {
                return text.Length - rest.Length + (rest is ['\r', '\n', ..] ? 2 : Math.Min(rest.Length, 1));
            }

            rest = rest[1..];
        }
    }

    /// <summary>A cell's text without padding and enclosing quotes.</summary>
    public static string Unquote(ReadOnlySpan<char> cell)
    {
        cell = Trim(cell);
        return cell is ['"', .., '"'] && QuotedLength(cell) == cell.Length
            ? Trim(cell[1..^1]).ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
            : cell.ToString();
    }

    // Pasted text brings spaces of no width with it.
    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim().Trim("\uFEFF\u200B\x1A\0").Trim();

    // Up to and with the closing quote, or -1 if there is none.
    private static int QuotedLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && text[length] == '"')
        {
            var inner = text[(length + 1)..].IndexOf('"');
            if (inner < 0)
            {
                return -1;
            }

            length += inner + 2;
        }

        return length;
    }
}
