using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>Refuses a table whose rows are cases, such as people, windows or whole beats, and not samples.</summary>
internal static class CaseTables
{
    /// <summary>Throws if the table is of cases.</summary>
    /// <param name="file">The file to name.</param>
    /// <param name="table">Its table.</param>
    /// <param name="isSampled">Whether the header or the arrangement has already shown that the rows are in time.</param>
    public static void Refuse(SourceFile file, Table table, bool isSampled)
    {
        Column[] columns = [.. table.Columns.Where(column => column.Kind != CellKind.Empty)];
        var timed = isSampled || columns.Any(IsTime);
        var numbers = Array.FindAll(columns, column => !column.Values.IsEmpty && !RisingColumns.IsRowNumber(column));
        if (!timed
            && (table.Rows == 0 ? SeriesInRows.AreLabelledLines(columns) : SeriesInRows.AreIn(columns, numbers, table.Rows)))
        {
            throw file.Error($"Each row seems to be a case with a series of its own, as in the UCR archive, and not a sample. "
                + $"Save each row as a file, and list the files and labels in a manifest. If the rows are samples after all, "
                + $"add a column of times.");
        }

        var found = Array.Find(columns, column => table.Rows > 0 && DescribesCases(column, numbers, table.Rows, timed));
        var reason = found is not null
            ? Sentence.Of($"Column {found.Number} changes from row to row as a subject, name or class does")
            : AreFeatures(numbers, timed) ? "Its headings are those of features" : null;
        if (reason is not null)
        {
            throw file.Error($"{reason}, so each row seems to be a case and not a sample. Give the recordings themselves, "
                + $"with a row for each sample; what describes them belongs in the manifest.");
        }
    }

    // Without a heading, a rising column of whole numbers could be a sorted class or the number of a case.
    private static bool IsTime(Column column) => column.Kind == CellKind.Clock || column.Heading.Meaning switch
    {
        Meaning.Time => true,
        Meaning.MaybeTime => Rises(column),
        Meaning.Unnamed or Meaning.Unknown => column.Number == 1 && Rises(column) && !FirstRows.AreWhole(column),
        _ => false,
    };

    private static bool Rises(Column column) => RisingColumns.Rises(column, [.. Enumerable.Range(0, FirstRows.Count)]);

    private static bool DescribesCases(Column column, Column[] numbers, int rows, bool timed)
    {
        var name = column.Heading.Name ?? "";
        if (Vocabulary.IsCaseAttribute(name) || (!timed && (Vocabulary.IsClassName(name) || ColumnWords.Height.IsMatch(name))))
        {
            return FirstRows.ChangeOften(column, rows);
        }

        // Words with a colon or an equals sign are times or keys, and those with gaps between them are markers.
        var words = column.Labels.Take(FirstRows.Count);
        return !timed && column.Heading.Meaning is not (Meaning.Remark or Meaning.MaybeTime or Meaning.Counter)
            && column.Kind == CellKind.Text && numbers.Length > 1 && FirstRows.ChangeOften(column, rows)
            && words.All(run => run.Label is [var first, ..] && char.IsLetter(first) && !run.Label.AsSpan().ContainsAny(':', '='))
            && !numbers.Any(other => Vocabulary.IsSignalName(other.Heading.Name)) && MeanSteps.Of(numbers).RowsAreUnrelated;
    }

    // Beside times, a few such columns may be a logger's summaries of its signal.
    private static bool AreFeatures(Column[] numbers, bool timed)
    {
        string[] words = [.. numbers.Select(column => ColumnWords.Feature.Match(column.Heading.Name ?? "").Value)];
        var kinds = words.Where(word => word != "").Distinct(StringComparer.OrdinalIgnoreCase).Count();
        return kinds >= (timed ? 4 : 3) && 2 * words.Count(word => word != "") >= words.Length;
    }
}
