using Biosweep.Signals.Formats.Text;

namespace Biosweep.Signals.Formats.Parquet;

/// <summary>Reads a table that is no recording, as the cells that the same table has in CSV.</summary>
internal static class ParquetTable
{
    /// <summary>The headings as line 1, and then the rows. They outlast the file.</summary>
    public static IEnumerable<TextRow> Rows(SourceFile file)
    {
        var columns = ParquetColumns.Read(file, verbatim: true).Columns;
        return Enumerable.Range(0, columns.FirstOrDefault()?.Count ?? 0)
            .Select(row => new TextRow(row + 2, columns.ConvertAll(column => column.Cell(row))))
            .Prepend(new(1, columns.ConvertAll(column => column.Heading)));
    }
}
