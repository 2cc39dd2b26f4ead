using System.Globalization;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Output;

/// <summary>Plain aligned columns. Loading the library for tables would take longer than these commands' work.</summary>
internal static class Listing
{
    /// <summary>To the minute, on this machine's clock.</summary>
    public static string Time(DateTimeOffset time) =>
        time.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>
    /// Prints the rows, of which the first is the heading. The columns for which <paramref name="isNumber"/> holds align right.
    /// </summary>
    public static void Print(Terminal terminal, IEnumerable<string[]> rows, Func<int, bool> isNumber)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Spelling.Printable))];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        foreach (var row in cells)
        {
            var padded = row.Select((cell, i) => isNumber(i) ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]));
            terminal.Say(string.Join("  ", padded).TrimEnd());
        }
    }
}
