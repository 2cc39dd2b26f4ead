using Biosweep.Signals.Formats.Text;
using Biosweep.Studies.Manifests;

namespace Biosweep.Studies.OwnFeatures;

/// <summary>
/// Makes a manifest of a table of features. Lines that agree in the file, the subject, the label and every other column that the
/// study uses are one recording.
/// </summary>
internal sealed class SheetManifest(NamedTable table, Study study)
{
    /// <summary>What results call the label.</summary>
    public const string Class = "class";

    private readonly OrderedDictionary<string, (ManifestEntry Entry, List<int> Lines)> _recordings = [];
    private readonly Dictionary<string, int> _columns = ColumnsOf(table, study);
    private int _lines;

    public void Add(TextRow row)
    {
        var key = string.Join('\n', _columns.Values.Select(column => NamedTable.Cell(row, column)));
        if (!_recordings.TryGetValue(key, out var recording))
        {
            var cells = _columns.ToDictionary(column => column.Key, column => NamedTable.Cell(row, column.Value));
            _recordings[key] = recording = (new(row.Line, cells), []);
        }

        recording.Lines.Add(_lines++);
    }

    /// <summary>Faults go to the table's, and the manifest is of no use if there are any.</summary>
    public Manifest Finish(string path)
    {
        var manifest = ManifestReader.ReadRows(
            path, [.. _columns.Keys], [.. _recordings.Values.Select(one => one.Entry)], table.Faults);
        return manifest with
        {
            Rows = [.. manifest.Rows.Zip(_recordings.Values, (row, own) => row with { FullPath = "", Lines = own.Lines })],
        };
    }

    private static Dictionary<string, int> ColumnsOf(NamedTable table, Study study)
    {
        string[] used =
        [
            Column.File, Column.Subject, Column.Label, Column.Site, .. study.DividingColumns, .. study.DescribingColumns,
            .. study.Data.SelectMany(source => source.Where.Keys),
        ];
        var columns = used.Distinct().Where(table.Names.Contains).ToDictionary(name => name, name => table.Names.IndexOf(name));
        columns.TryAdd(Column.File, columns[Column.Subject]);
        if (table.Names.Contains(Class))
        {
            columns.TryAdd(Column.Label, table.Names.IndexOf(Class));
        }

        return columns;
    }
}
