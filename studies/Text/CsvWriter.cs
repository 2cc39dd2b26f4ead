using System.Buffers;
using System.Globalization;

namespace Biosweep.Studies.Text;

/// <summary>Writes comma-separated rows that read the same under every culture, and in which text stays text.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    // Where the comma is the decimal mark, spreadsheets split cells at semicolons.
    private static readonly SearchValues<char> Separators = SearchValues.Create(",;\"\t\r\n");

    private bool _inRow;

    /// <summary>Whether a spreadsheet would try to compute it.</summary>
    public static bool IsFormula(string text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];

    /// <summary>Writes a cell of text. One that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public void Text(string? text)
    {
        text = Spelling.Printable(text ?? "");
        Verbatim(IsFormula(text) ? $"'{text}" : text);
    }

    /// <summary>Writes a cell as it is. Only for putting back what a user's own table held.</summary>
    public void Verbatim(string text)
    {
        StartCell();

        var needsQuotes = text.AsSpan().ContainsAny(Separators);
        writer.Write(needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    /// <summary>Writes the shortest digits that read back exactly, or an empty cell for null, NaN or an infinity.</summary>
    public void Number(double? number)
    {
        StartCell();
        Span<char> digits = stackalloc char[32];
        if (number is { } value && double.IsFinite(value)
            && value.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture))
        {
            writer.Write(digits[..length]);
        }
    }

    public void Row(IEnumerable<string> cells)
    {
        foreach (var cell in cells)
        {
            Text(cell);
        }

        EndRow();
    }

    public void EndRow()
    {
        writer.Write('\n');
        _inRow = false;
    }

    private void StartCell()
    {
        if (_inRow)
        {
            writer.Write(',');
        }

        _inRow = true;
    }
}
