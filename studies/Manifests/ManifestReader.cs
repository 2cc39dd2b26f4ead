using System.Globalization;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>Reads a manifest as a spreadsheet saves it. It does not look at the recordings.</summary>
internal static class ManifestReader
{
    private static readonly string[] NotNames = [Column.File, Column.Rate, Column.Annotations, Column.Start, Column.End];

    /// <summary>
    /// Adds every problem, and gives the rows that can be used; null means that the file is no manifest at all.
    /// </summary>
    public static Manifest? Read(string path, List<Problem> problems)
    {
        var faults = new FileProblems(path);
        var manifest = ReadTable(path, faults) is { } table && ManifestHeader.Find(table, faults) is { } header
            ? ReadRows(path, [.. header.Names.Where(name => name.Length > 0)], Entries(table, header, faults), faults)
            : null;
        faults.CopyTo(problems);
        return manifest;
    }

    public static bool IsComment(TextRow row) =>
        row.Cells is [['#', ..] first, ..] && (first is ['#', ' ', ..] || row.Cells.Skip(1).All(cell => cell.Length == 0));

    /// <summary>Whether the row has no value beyond the header's columns. One that has is reported.</summary>
    public static bool Fits(TextRow row, int columns, FileProblems faults)
    {
        var extra = row.Cells.Skip(columns).FirstOrDefault(cell => cell.Length > 0);
        if (extra is not null)
        {
            faults.Add(row.Line, $"This row has more cells than the header has names, such as {Spelling.Quote(extra)}. "
                + "Name that column, or put quotes around a cell that holds the separator.");
        }

        return extra is null;
    }

    private static IReadOnlyList<TextRow>? ReadTable(string path, FileProblems faults)
    {
        if (!File.Exists(path))
        {
            faults.Add(0, Directory.Exists(path)
                ? "This is a folder, not a manifest. Name the table that lists its recordings; "
                    + "`biosweep upload FOLDER` drafts one."
                : "There is no such manifest. Check the path; in a study, it is relative to the study file.");
            return null;
        }

        try
        {
            return TextTable.Read(path);
        }
        catch (RecordingFormatException fault) when (!MachineFault.IsBehind(fault))
        {
            faults.Add(0, fault.Reason);
            return null;
        }
    }

    private static List<ManifestEntry> Entries(IReadOnlyList<TextRow> table, ManifestHeader header, FileProblems faults)
    {
        List<ManifestEntry> entries = [];
        foreach (var row in table.Where(row => row.Line > header.Row.Line && !IsComment(row)))
        {
            if (ManifestHeader.IsHeader(row))
            {
                if (!row.Cells.Select(ColumnSpelling.NameOf).SequenceEqual(header.Row.Cells.Select(ColumnSpelling.NameOf)))
                {
                    faults.Add(
                        row.Line, $"This header differs from that on line {header.Row.Line}. Put all rows under one header.");
                    break;
                }
            }
            else if (Fits(row, header.Names.Count, faults))
            {
                entries.Add(new(row.Line, header.Names
                    .Select((name, i) => KeyValuePair.Create(name, i < row.Cells.Count ? row.Cells[i] : ""))
                    .Where(cell => cell.Key.Length > 0)
                    .ToDictionary()));
            }
        }

        if (entries.Count == 0 && faults.Count == 0)
        {
            faults.Add(header.Row.Line, "The manifest lists no recordings. Add a row for each below the header.");
        }

        return entries;
    }

    /// <summary>Checks the rows of a manifest, whichever table they were read from.</summary>
    public static Manifest ReadRows(string path, List<string> columns, List<ManifestEntry> entries, FileProblems faults)
    {
        // A label or site that only some rows have is a slip, such as merged cells; guessing it would misfile a recording.
        string[] allOrNone = [Column.Label, Column.Site];
        string[] needed = [Column.File, Column.Subject, .. allOrNone.Where(name => entries.Exists(one => one[name] is not null))];
        foreach (var entry in entries)
        {
            if (needed.Where(name => entry[name] is null).ToList() is { Count: > 0 } empty)
            {
                faults.Add(entry.Line, $"This row leaves {string.Join(", ", empty)} empty. Complete the row, or delete it.");
            }
        }

        entries.RemoveAll(entry => entry[Column.File] is null || entry[Column.Subject] is null);
        var where = $"In {Path.GetFileName(path)}";

        // Sites come first, since a subject's code counts only within its site.
        var merges = columns.Except(NotNames).OrderBy(name => name != Column.Site)
            .SelectMany(column => Respell(entries, column).Merges(where)).ToList();
        var paths = new ManifestPaths(path, faults);
        List<ManifestRow> rows = [];
        foreach (var entry in entries)
        {
            var before = faults.Count;
            var rate = entry[Column.Rate] is { } typed ? RateCell.Read(typed, entry.Line, faults) : null;
            if (rate is { } hertz)
            {
                entry.Cells[Column.Rate] = hertz.ToString(CultureInfo.InvariantCulture);
            }

            // A row whose rate was refused is left out, or its file would also be reported as having none.
            if (paths.Locate(entry[Column.File]!, entry.Line) is { } file && faults.Count == before)
            {
                var annotations = entry[Column.Annotations] is { } source ? paths.LocateAnnotations(source, entry.Line) : null;
                var others = entry.Cells.Where(cell => cell.Key == Column.Rate || !Column.Known.Contains(cell.Key));
                rows.Add(new(
                    faults.PlaceOf(entry.Line), file.Name, file.FullPath, entry[Column.Subject]!,
                    entry[Column.Label], entry[Column.Site], rate, annotations, others.ToDictionary()));
            }
        }

        var doubts = Column.Known.Except(NotNames).SelectMany(name => Respelling.Doubts(name, ValuesOf(entries, name), where));
        return new(path, columns, ManifestPaths.HideFolders(rows), merges, [.. doubts]);
    }

    private static IEnumerable<Written> ValuesOf(List<ManifestEntry> entries, string column) => entries
        .Where(entry => entry[column] is not null)
        .Select(entry => new Written(entry.Cells[column], entry[Column.Site], $"line {entry.Line}"));

    private static Respelling Respell(List<ManifestEntry> entries, string column)
    {
        var spellings = new Respelling(column, ValuesOf(entries, column));
        foreach (var entry in entries.Where(entry => entry[column] is not null))
        {
            entry.Cells[column] = spellings.UsualFor(entry.Cells[column], entry[Column.Site]);
        }

        return spellings;
    }
}
