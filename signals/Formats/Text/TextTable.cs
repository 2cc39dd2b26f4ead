using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text;

/// <summary>Reads a small table, such as a manifest, from delimited text or a workbook. Cells stay text, as typed.</summary>
internal static class TextTable
{
    private const int RowsToCompare = 200;

    /// <summary>The rows that are not empty, titles included. Of a workbook, those of its first table.</summary>
    /// <exception cref="RecordingFormatException">The file is absent, empty, damaged or too large.</exception>
    public static IReadOnlyList<TextRow> Read(string path)
    {
        using var file = SourceFile.Open(path);
        if (Workbook.Recognises(file))
        {
            return ReadWorkbook(file);
        }

        var text = TextFile.ReadAllText(file, Limits.TableBytes);
        return Parse(file, text, Cells.DeclaredSeparator(text.AsSpan().TrimStart()) ?? FindSeparator(text));
    }

    private static List<TextRow> ReadWorkbook(SourceFile file)
    {
        List<TextRow> first = [];
        foreach (var sheet in Workbook.ReadSheets(file, Limits.TableBytes))
        {
            var rows = Parse(file, TextEncoding.Decode(sheet), '\t');
            if (rows.Count(row => row.Cells.Count(cell => cell.Length > 0) > 1) > 1)
            {
                return rows;
            }

            first = first.Count > 0 ? first : rows;
        }

        return first;
    }

    private static List<TextRow> Parse(SourceFile file, ReadOnlySpan<char> text, char separator)
    {
        List<TextRow> rows = [];
        List<string> cells = [];
        var kept = 0;
        for (var line = 1; !text.IsEmpty; cells.Clear())
        {
            if (text.Length > Limits.TableLineLength && !text[..Limits.TableLineLength].ContainsAny('\r', '\n'))
            {
                throw file.Error($"Line {line} has more than the limit of {Limits.TableLineLength:N0} characters.");
            }

            var row = text[..Cells.ReadRow(text, separator, cells, out var openQuote)];
            if (rows.Count > 0 || Cells.DeclaredSeparator(row) is null)
            {
                if (openQuote)
                {
                    throw file.Error($"Line {line} opens a quotation mark that is never closed. Close it or remove it.");
                }

                if (cells.Exists(cell => cell.Length > 0))
                {
                    rows.Add(new(line, [.. cells]));
                    kept += cells.Count;
                }
            }

            if (kept > Limits.TableCells)
            {
                throw file.Error($"By line {line} the table has more than the limit of {Limits.TableCells:N0} cells.");
            }

            line += row.Count('\n') + row.Count('\r') - row.Count("\r\n");
            text = text[row.Length..];
        }

        return rows;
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
