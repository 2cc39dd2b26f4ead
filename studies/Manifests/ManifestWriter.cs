using System.Text;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>Writes a manifest as CSV that both a spreadsheet and <see cref="ManifestReader"/> read as it was meant.</summary>
internal static class ManifestWriter
{
    public const string FileName = "recordings.csv";

    /// <summary>A row for each file. <paramref name="cells"/> gives the cells of the file at an index.</summary>
    public static string Text(IReadOnlyList<string> files, IEnumerable<string> columns, Func<int, IEnumerable<string>> cells)
    {
        using var writer = new StringWriter();
        var csv = new CsvWriter(writer);
        csv.Row([Column.File, .. columns]);
        for (var i = 0; i < files.Count; i++)
        {
            csv.Row([FileCell(files[i]), .. cells(i)]);
        }

        return Marked(writer.ToString());
    }

    /// <summary>The same path, but one that passes for neither a formula nor a comment.</summary>
    public static string FileCell(string file) => file is ['=' or '+' or '-' or '@' or '#' or ' ', ..] ? $"./{file}" : file;

    /// <summary>Without the mark, Excel reads UTF-8 in the computer's old code page.</summary>
    public static string Marked(string text) => Ascii.IsValid(text) ? text : "\uFEFF" + text;
}
