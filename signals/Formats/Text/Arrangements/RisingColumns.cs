using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>Finds the column that orders a table's rows, before its arrangement is known.</summary>
internal static class RisingColumns
{
    /// <summary>The column most like time among those that rise over the given rows, or null.</summary>
    public static Column? Find(IEnumerable<Column> columns, IReadOnlyList<int> rows) =>
        columns.Where(column => Rank(column) > 0 && Rises(column, rows)).MaxBy(Rank);

    /// <summary>Whether a column goes up over the given rows, with at most a few falls. Missing values are passed over.</summary>
    public static bool Rises(Column column, IReadOnlyList<int> rows)
    {
        var values = column.Values;
        var (rises, falls, previous) = (0, 0, double.NaN);
        for (var i = 0; i < rows.Count && rows[i] < values.Length && falls <= 1 + (rises / 50); i++)
        {
            var value = values[rows[i]];
            (rises, falls) = (rises + (value > previous ? 1 : 0), falls + (value < previous ? 1 : 0));
            previous = double.IsNaN(value) ? previous : value;
        }

        return rises > 1 && falls <= rises / 50;
    }

    /// <summary>Whether a column only numbers the rows of the file, as pandas and R do.</summary>
    public static bool IsRowNumber(Column column) => column.Heading.Meaning is not (Meaning.Time or Meaning.MaybeTime)
        && column.Values is [0 or 1, _, ..] values && values[1] == values[0] + 1
        && values[^1] == values[0] + values.Length - 1;

    public static bool IsCounter(Column column) => column.Heading.Meaning is Meaning.Counter or Meaning.MaybeCounter;

    private static int Rank(Column column) => column.Kind == CellKind.Clock ? 4 : column.Heading.Meaning switch
    {
        Meaning.Time => 4,
        Meaning.MaybeTime => 3,
        Meaning.Counter or Meaning.MaybeCounter => 2,
        Meaning.Unnamed or Meaning.Unknown when column.Number <= 3 && !Vocabulary.IsLabelName(column.Heading.Name) => 1,
        _ => 0,
    };
}
