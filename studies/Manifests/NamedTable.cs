using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Parquet;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>A table that a study names beside its manifests, in delimited text, a workbook or Parquet.</summary>
internal sealed class NamedTable
{
    public const int MostBytes = 256 << 20;

    private const int MostTitleRows = 100;
    private const int MostColumns = 20_000;

    // As BIDS and data frames head the column of subjects.
    private static readonly string[] ForSubject = ["participantid", "subjectid", "participant", "patientid", "patient", "id"];

    private readonly IEnumerable<TextRow> _rows;

    private NamedTable(TextRow header, IEnumerable<TextRow> rows, FileProblems faults) =>
        (Header, Names, _rows, Faults) = (header, NamesOf(header), rows, faults);

    /// <summary>The row that names the columns, as it was written.</summary>
    public TextRow Header { get; }

    /// <summary>The name by which each column goes; empty where it has none.</summary>
    public List<string> Names { get; }

    public FileProblems Faults { get; }

    /// <summary>Finds the header below any title rows, or reports that there is none.</summary>
    /// <param name="name">The file's name, which is not opened.</param>
    /// <param name="content">Its bytes.</param>
    /// <param name="key">The column by which the header is known.</param>
    /// <param name="advice">What to do if no row has that column.</param>
    /// <param name="faults">Where its faults go, now and as its rows are read.</param>
    public static NamedTable? Open(string name, byte[] content, string key, string advice, FileProblems faults)
    {
        var before = faults.Count;
        var rows = Guarded(faults, () =>
        {
            using var file = SourceFile.Of(name, content);
            return new ParquetFormat().Recognises(file) ? ParquetTable.Rows(file) : TextTable.Rows(file, MostBytes);
        }) ?? [];
        var top = Guarded(faults, () => rows.Take(MostTitleRows).ToList()) ?? [];
        if (faults.Count > before)
        {
            return null;
        }

        // A title such as "Subject: all" has fewer cells than the header.
        if (top.Where(row => NamesOf(row).Contains(key)).MaxBy(Filled) is not { } header)
        {
            var found = top.MaxBy(Filled)?.Cells.Where(cell => cell.Length > 0).Select(Spelling.Quote) ?? [];
            faults.Add(0, $"There is no column '{key}' among {Wording.Few(found, 8)}. {advice}");
            return null;
        }

        if (header.Cells.Count > MostColumns)
        {
            faults.Add(
                header.Line, Sentence.Of($"The table has {header.Cells.Count:N0} columns; the limit is {MostColumns:N0}."));
        }

        foreach (var twice in NamesOf(header).CountBy(name => name).Where(name => name is { Key.Length: > 0, Value: > 1 }))
        {
            faults.Add(header.Line, $"Two columns are named {Spelling.Quote(twice.Key)}. Rename or remove one.");
        }

        return faults.Count > before ? null : new(header, rows, faults);

        static int Filled(TextRow row) => row.Cells.Count(cell => cell.Length > 0);
    }

    /// <summary>A row's cell in a column, which is empty if the row or the table has no such column.</summary>
    public static string Cell(TextRow row, int column) => column >= 0 && column < row.Cells.Count ? row.Cells[column] : "";

    /// <summary>The rows below the header, without comments and repeats of the header.</summary>
    public IEnumerable<TextRow> Rows()
    {
        using var rows = _rows.GetEnumerator();
        while (Guarded(Faults, () => rows.MoveNext() ? rows.Current : null) is { } row)
        {
            if (row.Line <= Header.Line || ManifestReader.IsComment(row) || row.Cells.SequenceEqual(Header.Cells))
            {
                continue;
            }

            if (ManifestReader.Fits(row, Names.Count, Faults))
            {
                yield return row;
            }
        }
    }

    private static List<string> NamesOf(TextRow header)
    {
        // pandas and R write their index with no name, and pandas reads that back as "Unnamed: 0".
        List<string> names = [.. header.Cells.Take(MostColumns).Select(ColumnSpelling.NameOf)
            .Select(name => name.StartsWith("unnamed:", StringComparison.Ordinal) ? "" : name)];
        var letters = names.ConvertAll(ColumnSpelling.Letters);
        if (!names.Contains(Column.Subject) && Array.Find(ForSubject, letters.Contains) is { } alias)
        {
            names[letters.IndexOf(alias)] = Column.Subject;
        }

        return names;
    }

    private static T? Guarded<T>(FileProblems faults, Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (RecordingFormatException fault) when (!MachineFault.IsBehind(fault))
        {
            faults.Add(0, fault.Reason);
            return null;
        }
    }
}
