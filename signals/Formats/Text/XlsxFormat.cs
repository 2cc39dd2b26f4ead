using Biosweep.Signals.Formats.Text.Layout;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text;

/// <summary>A table of samples in a sheet of a workbook, laid out in any way that text may be.</summary>
internal sealed class XlsxFormat() : RecordingFormat("xlsx", "XLSX")
{
    public override bool Recognises(SourceFile file) => Workbook.Recognises(file);

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        // A cover sheet may have a few numbers too, so the first real table counts, and only failing that the longest.
        var (chosen, number, rows, tables) = ((TextSource?)null, 0, 0L, 0);
        foreach (var (index, text) in Workbook.ReadSheets(file, Limits.WorkbookBytes).Index())
        {
            var sheet = new TextSource(file, text.Count, () => new MemoryStream(text.Array!, text.Offset, text.Count));
            var found = LeadingLines.Read(sheet)?.ExpectedRows ?? 0;
            tables += found > 0 ? 1 : 0;
            if (found > rows && rows < LeadingLines.EnoughRows)
            {
                (chosen, number, rows) = (sheet, index + 1, found);
            }
        }

        if (tables > 1)
        {
            chosen?.Warn($"{tables} sheets hold numbers, and only sheet {number} was read. Save any other as a file of its own.");
        }

        return (chosen is null ? null : TextFormat.ReadTable(chosen, options))
            ?? throw file.Error("None of its sheets holds a table of numbers.");
    }
}
