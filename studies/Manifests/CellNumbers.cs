using System.Text.RegularExpressions;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>Reads a table's numbers with the decimal mark that its cells show it to have.</summary>
internal sealed partial class CellNumbers
{
    // Null where no cell tells. Then 1.250 has a fraction, and 1,250 is no number, since it could be either.
    private readonly char? _mark;

    public CellNumbers(IEnumerable<string> cells)
    {
        var lead = cells.Sum(cell => (Parse(cell, '.') is null ? 0 : 1) - (Parse(cell, ',') is null ? 0 : 1));
        _mark = lead > 0 ? '.' : lead < 0 ? ',' : null;
    }

    /// <summary>Whether a cell stands for no value.</summary>
    public static bool IsBlank(string cell) => cell.Length == 0 || MissingValues.IsCertain(cell);

    /// <summary>The finite number in a cell, or null.</summary>
    public double? Parse(string cell) => _mark is { } mark ? Parse(cell, mark) : NumberText.Parse(cell.Replace('−', '-'));

    private static double? Parse(string cell, char mark)
    {
        if (mark == '.' && NumberText.Parse(cell) is { } plain)
        {
            return plain;
        }

        // With the two marks swapped, a number with a decimal comma is one with a point.
        var text = string.Concat(cell.Select(c => c == '−' ? '-' : mark == '.' ? c : c == ',' ? '.' : c == '.' ? ',' : c));
        return NumberText.Parse(Grouped().IsMatch(text) ? GroupMark().Replace(text, "") : text);
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([,'’\s][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[,'’\s]")]
    private static partial Regex GroupMark();
}
