using Biosweep.Signals.Formats;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>Reads a table of participants, whose columns join the manifest's.</summary>
internal static class SubjectTable
{
    /// <summary>
    /// A row for each subject, like a manifest's but with no file; null if there are problems. A missing value is empty.
    /// </summary>
    public static List<ManifestRow>? Read(string name, byte[] content, List<Problem> problems)
    {
        var faults = new FileProblems(name);
        var table = NamedTable.Open(
            name, content, Column.Subject, "A table of subjects needs one, with the codes that the manifest has.", faults);
        var rows = table is null ? null : ReadRows(table);
        faults.CopyTo(problems);
        return faults.Count == 0 ? rows : null;
    }

    /// <summary>The same for two codes that mean one subject. BIDS puts <c>sub-</c> before a code.</summary>
    public static string KeyOf(string? site, string subject) =>
        $"{Spelling.Fold(site ?? "")}\n"
        + Spelling.Fold(subject.StartsWith("sub-", StringComparison.Ordinal) ? subject[4..] : subject);

    private static List<ManifestRow> ReadRows(NamedTable table)
    {
        var (faults, read) = (table.Faults, new OrderedDictionary<string, ManifestRow>());
        foreach (var row in table.Rows())
        {
            if ((long)read.Count * table.Names.Count > Limits.TableCells)
            {
                faults.Add(row.Line, Sentence.Of($"By here the table has more than the limit of {Limits.TableCells:N0} cells."));
                break;
            }

            var cells = table.Names.Select((name, i) => (Name: name, Text: NamedTable.Cell(row, i)))
                .Where(cell => cell.Name.Length > 0)
                .ToDictionary(cell => cell.Name, cell => MissingValues.IsCertain(cell.Text) ? "" : Spelling.Tidy(cell.Text));
            var own = new ManifestRow(
                faults.PlaceOf(row.Line), File: "", FullPath: "", cells[Column.Subject],
                cells.GetValueOrDefault(Column.Label) is [_, ..] label ? label : null, cells.GetValueOrDefault(Column.Site),
                Rate: null, Annotations: null, cells.ExceptBy(Column.Known, cell => cell.Key).ToDictionary());
            if (own is { Subject: "" } or { Site: "" })
            {
                faults.Add(row.Line, $"This row leaves {(own.Site is "" ? Column.Site : Column.Subject)} empty. Complete the "
                    + "row, or delete it.");
            }
            else if (KeyOf(own.Site, own.Subject) is var key && !read.TryAdd(key, own)
                && (read[key].Label != own.Label || read[key].Columns.Except(own.Columns).Any()))
            {
                faults.Add(row.Line, $"Subject {Spelling.Quote(own.Subject)} has other values at {read[key].Place}. Keep one row "
                    + "for each subject; what differs between recordings belongs in the manifest.");
            }
        }

        if (read.Count + faults.Count == 0)
        {
            faults.Add(table.Header.Line, "The table lists no subjects. Add a row for each below the header.");
        }

        return [.. read.Values];
    }
}
