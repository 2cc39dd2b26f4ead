using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Biosweep.Signals.Formats.Text;

/// <summary>Turns the sheets of an XLSX workbook into text, so that one set of rules reads both.</summary>
internal static class Workbook
{
    /// <summary>Whether the file is a ZIP archive, as every workbook is.</summary>
    public static bool Recognises(SourceFile file) => file.Start.StartsWith("PK\x03\x04"u8);

    /// <summary>Each visible sheet as tab-separated UTF-8, a line for each row.</summary>
    /// <param name="file">The workbook.</param>
    /// <param name="maxBytes">The most that it may hold once it is unpacked.</param>
    public static IEnumerable<ArraySegment<byte>> ReadSheets(SourceFile file, long maxBytes)
    {
        using var reader = Guarded(file, () => Open(file, Math.Min(maxBytes, Limits.Expanded(file.StoredLength))));
        do
        {
            if (reader.VisibleState is null or "visible")
            {
                yield return Guarded(file, () => ReadSheet(file, reader));
            }
        }
        while (Guarded(file, reader.NextResult));
    }

    private static IExcelDataReader Open(SourceFile file, long maxBytes)
    {
        // An entry is never unpacked past its declared length, so the directory settles this.
        using (var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true))
        {
            var bytes = archive.Entries.Sum(entry => (double)entry.Length);
            if (bytes > maxBytes)
            {
                throw file.Error($"It unpacks to {bytes:N0} bytes; the limit is {maxBytes:N0}. Save the sheet as CSV.");
            }
        }

        // The library asks for Windows-1252 even when it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateOpenXmlReader(file.Rewind(), new() { LeaveOpen = true });
    }

    private static ArraySegment<byte> ReadSheet(SourceFile file, IExcelDataReader reader)
    {
        var cells = (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
        var most = Math.Min(Limits.SheetCells, Limits.Expanded(file.Length) / sizeof(double));
        if (cells > most)
        {
            throw file.Error($"A sheet spans {cells:N0} cells; the limit is {most:N0}. Delete stray cells, or save it as CSV.");
        }

        var bytes = new MemoryStream();
        using var text = new StreamWriter(bytes);
        while (reader.Read())
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                text.Write(column > 0 ? "\t" : "");
                text.Write(Format(reader, column));

                // One long shared string can be named by any number of cells.
                if (bytes.Length > Math.Min(Limits.WorkbookBytes, Limits.Expanded(file.Length)))
                {
                    throw file.Error("A sheet's text is far larger than the file. Save the sheet as CSV.");
                }
            }

            text.Write('\n');
        }

        text.Flush();
        return new(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    private static string Format(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        // A format of zeros alone is how a spreadsheet shows 7 as 007.
        double number when double.IsInteger(number) && reader.GetNumberFormatString(column) is ['0', '0', ..] zeros
            && !zeros.AsSpan().ContainsAnyExcept('0') => number.ToString(zeros, CultureInfo.InvariantCulture),
        DateTime time => time.ToString(
            time.TimeOfDay == TimeSpan.Zero && time.Year > 1904 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF",
            CultureInfo.InvariantCulture),
        TimeSpan span => Sentence.Of($"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"),
        bool truth => truth ? "TRUE" : "FALSE",
        string words => Quote(words.ReplaceLineEndings(" ")),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Quote(string words) =>
        words.AsSpan().ContainsAny('\t', '"') ? $"\"{words.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : words;

    // The library lets through whatever the ZIP, XML and number parsers beneath it throw.
    private static T Guarded<T>(SourceFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (RecordingFormatException or OutOfMemoryException))
        {
            throw file.Error("It is a ZIP archive, but no XLSX workbook, or a damaged one. Unpack it, or save it again.", error);
        }
    }
}
