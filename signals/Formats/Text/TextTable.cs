using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text;

/// <summary>Reads a table, such as a manifest, from delimited text or a workbook. Cells stay text, as typed.</summary>
internal static class TextTable
{
    private const int RowsToCompare = 200;

    /// <summary>The rows that are not empty, titles included. Of a workbook, those of its first table.</summary>
    /// <exception cref="RecordingFormatException">The file is absent, empty, damaged or too large.</exception>
    public static IReadOnlyList<TextRow> Read(string path)
    {
        using var file = SourceFile.Open(path);
        var (rows, cells) = (new List<TextRow>(), 0);
        foreach (var row in Rows(file, Limits.TableBytes))
        {
            rows.Add((cells += row.Cells.Count) <= Limits.TableCells
                ? row
                : throw file.Error($"By line {row.Line} the table has more than the limit of {Limits.TableCells:N0} cells."));
        }

        return rows;
    }

    /// <summary>The same rows, each cut into cells only when it is reached. They outlast the file.</summary>
    public static IEnumerable<TextRow> Rows(SourceFile file, long maxBytes)
    {
        if (Workbook.Recognises(file))
        {
            return ReadWorkbook(file, maxBytes);
        }

        var text = TextFile.ReadAllText(file, maxBytes);
        return Parse(file, text, Cells.DeclaredSeparator(text.AsSpan().TrimStart()) ?? FindSeparator(text));
    }

    private static IEnumerable<TextRow> ReadWorkbook(SourceFile file, long maxBytes)
    {
        IEnumerable<TextRow> first = [];
        foreach (var sheet in Workbook.ReadSheets(file, maxBytes))
        {
            var rows = Parse(file, TextEncoding.Decode(sheet), '\t');
            if (rows.Where(row => row.Cells.Count(cell => cell.Length > 0) > 1).Skip(1).Any())
            {
                return rows;
            }

            first = first.Any() ? first : rows;
        }

        return first;
    }

    private static IEnumerable<TextRow> Parse(SourceFile file, string text, char separator)
    {
        List<string> cells = [];
        var hasBegun = false;
        for (int at = 0, line = 1; at < text.Length; cells.Clear())
        {
            var rest = text.AsSpan(at);
            if (rest.Length > Limits.TableLineLength && !rest[..Limits.TableLineLength].ContainsAny('\r', '\n'))
            {
                throw file.Error($"Line {line} has more than the limit of {Limits.TableLineLength:N0} characters.");
            }

            var row = rest[..Cells.ReadRow(rest, separator, cells, out var openQuote)];
            var (start, isContent) = (line, hasBegun || Cells.DeclaredSeparator(row) is null);
            if (isContent && openQuote)
            {
                throw file.Error($"Line {line} opens a quotation mark that is never closed. Close it or remove it.");
            }

            line += row.Count('\n') + row.Count('\r') - row.Count("\r\n");
            at += row.Length;
            if (isContent && cells.Exists(cell => cell.Length > 0))
            {
                hasBegun = true;
                yield return new(start, [.. cells]);
            }
        }
    }

    // The one that cuts the most rows. A comma loses a tie, since it is also a decimal mark and part of names.
    private static char FindSeparator(string text)
    {
        var (best, most) = (',', 0);
        List<string> cells = [];
        foreach (var separator in Cells.Separators)
        {
            var rest = text.AsSpan(0, Math.Min(text.Length, Limits.TableLineLength));
            var cut = 0;
            for (var row = 0; row < RowsToCompare && !rest.IsEmpty; row++, cells.Clear())
            {
                rest = rest[Cells.ReadRow(rest, separator, cells, out _)..];
                cut += cells.Count(cell => cell.AsSpan().ContainsAnyExcept(Cells.Separators)) > 1 ? 1 : 0;
            }

            (best, most) = cut > most ? (separator, cut) : (best, most);
        }

        return best;
    }
}

/// <summary>A row of a table.</summary>
/// <param name="Line">The line on which it starts, or its row in the sheet, from 1.</param>
/// <param name="Cells">Its cells, trimmed and unquoted. Rows may differ in length.</param>
internal sealed record TextRow(int Line, IReadOnlyList<string> Cells);
