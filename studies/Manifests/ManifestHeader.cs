using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>The row that names a manifest's columns.</summary>
/// <param name="Row">The row as it was written.</param>
/// <param name="Names">A name for each cell; empty where the column has none and is passed over.</param>
internal sealed record ManifestHeader(TextRow Row, IReadOnlyList<string> Names)
{
    private const int MostTitleRows = 100;
    private const int MostColumns = 1000;

    private static readonly string[] Required = [Column.File, Column.Subject];

    /// <summary>Finds the header below any title rows, or reports that the table has none that will do.</summary>
    public static ManifestHeader? Find(IReadOnlyList<TextRow> rows, FileProblems faults)
    {
        var row = rows.Take(MostTitleRows).MaxBy(Likeness);
        if (row is null || Likeness(row) == 0)
        {
            faults.Add(
                row is null ? 0 : rows[0].Line,
                "A manifest starts with a row that names its columns, such as file,subject,label.");
            return null;
        }

        // A short row counts in full, since every row gets a cell for each column.
        if (row.Cells.Count > MostColumns || (long)row.Cells.Count * rows.Count > Limits.TableCells)
        {
            faults.Add(row.Line, $"The table has {row.Cells.Count} columns and {rows.Count} rows. The limit is {MostColumns} "
                + $"columns and {Limits.TableCells} cells, so remove the columns that no study needs.");
            return null;
        }

        var names = row.Cells.Select(ColumnSpelling.NameOf).ToArray();
        HashSet<string> seen = [];
        for (var i = 0; i < names.Length; i++)
        {
            if (names[i].Length > 0 && !seen.Add(names[i]))
            {
                faults.Add(row.Line, $"Two columns are named {Spelling.Quote(names[i])}. Rename or remove one.");
                names[i] = "";
            }
        }

        foreach (var known in Column.Known.Where(known => !seen.Contains(known)))
        {
            if (Array.FindIndex(names, name => ColumnSpelling.IsSlipFor(name, known)) is >= 0 and var slip)
            {
                faults.Add(row.Line, $"There is a column {Spelling.Quote(row.Cells[slip])} and none named '{known}'. "
                    + $"Did you mean '{known}'? If it holds something else, give it a name less like that.");
                names[slip] = known;
            }
            else if (Required.Contains(known))
            {
                var holds = known == Column.File
                    ? "each recording's path"
                    : "a code for each person, so that nobody is both trained and tested on";
                faults.Add(row.Line, $"There is no column '{known}', which holds {holds}. Add it, or rename one of "
                    + $"{string.Join(", ", row.Cells.Where(cell => cell.Length > 0).Take(12).Select(Spelling.Quote))}.");
            }
        }

        return Required.All(names.Contains) ? new(row, names) : null;
    }

    /// <summary>Whether a later row is the header again, as where tables were pasted one below another.</summary>
    public static bool IsHeader(TextRow row) =>
        Array.TrueForAll(Required, name => row.Cells.Any(cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase)));

    private static int Likeness(TextRow row)
    {
        var names = row.Cells.Take(MostColumns).Select(ColumnSpelling.NameOf).ToList();
        return Column.Known.Sum(known => (Required.Contains(known) ? 4 : 1)
            * (names.Contains(known) ? 2 : names.Exists(name => ColumnSpelling.IsSlipFor(name, known)) ? 1 : 0));
    }
}
