using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;

namespace Biosweep.Tests.Signals.Formats.Text;

/// <summary>Writes the least that makes an XLSX workbook.</summary>
internal static class Workbooks
{
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    /// <summary>Cells are strings, numbers, <see cref="Padded"/> numbers or null.</summary>
    public static byte[] Write(params IEnumerable<object?[]>[] sheets) =>
        Pack([.. sheets.Select(rows => string.Concat(rows.Select((row, i) =>
            $"<row r='{i + 1}'>{string.Concat(row.Select((value, j) => Cell($"{(char)('A' + j)}{i + 1}", value)))}</row>")))]);

    /// <summary>A workbook from the XML of each sheet's rows.</summary>
    public static byte[] Pack(params string[] sheets)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + Each(n => $"<sheet name='S{n}' sheetId='{n}' r:id='rId{n}'/>") + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(n => $"<Relationship Id='rId{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>")
                + $"<Relationship Id='styles' Type='{Relations}/styles' Target='styles.xml'/></Relationships>");
            Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='164' applyNumberFormat='1'/></cellXfs></styleSheet>");
            foreach (var (i, rows) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>");
            }

            void Add(string name, string xml)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();

        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
    }

    private static string Cell(string place, object? value) => value switch
    {
        null => "",
        string text => $"<c r='{place}' t='inlineStr'><is><t>{new XText(text)}</t></is></c>",
        Padded padded => $"<c r='{place}' s='1'><v>{padded.Number}</v></c>",
        _ => $"<c r='{place}'><v>{Convert.ToString(value, CultureInfo.InvariantCulture)}</v></c>",
    };

    /// <summary>A number in the format <c>000</c>.</summary>
    public sealed record Padded(int Number);
}
