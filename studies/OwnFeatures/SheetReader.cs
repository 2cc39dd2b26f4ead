using Biosweep.Signals.Formats.Text;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;
using static Biosweep.Studies.Manifests.NamedTable;

namespace Biosweep.Studies.OwnFeatures;

/// <summary>Reads a table of features, in one pass that keeps only what the study uses.</summary>
internal sealed class SheetReader
{
    private const string Sample = "sample";
    private const int LinesToCompare = 500;
    private const int MostValues = 200_000_000;

    private readonly NamedTable _table;
    private readonly CellNumbers _numbers;
    private readonly int _place;

    private SheetReader(NamedTable table, Study study)
    {
        var top = table.Rows().Take(LinesToCompare).ToList();
        int[] numeric = [.. Enumerable.Range(0, table.Names.Count).Where(i => !Column.Known.Contains(table.Names[i]))];
        (_table, _numbers) = (table, new(top.SelectMany(row => numeric.Select(i => Cell(row, i)))));

        // A row that is a whole recording has no place to be found by.
        _place = study.Rows.Kind == RowKind.Recording || !table.Names.Contains(Column.File) ? -1
            : ((string[])[Column.Start, Sample]).Select(name => table.Names.IndexOf(name))
                .FirstOrDefault(i => top.Exists(row => !CellNumbers.IsBlank(Cell(row, i))), -1);
    }

    private RowKey Key => _place < 0 ? RowKey.None : _table.Names[_place] == Sample ? RowKey.Sample : RowKey.Seconds;

    /// <summary>The study's tables whose files are among <paramref name="files"/> and have no problems.</summary>
    public static List<FeatureSheet> ReadAll(
        Study study, IReadOnlyDictionary<string, byte[]> files, List<Problem> problems, List<Notice> notices)
    {
        notices.AddRange((study.Tables?.Keys ?? []).Except(study.UsedTables.Select(table => table.Key)).Select(name =>
            new Notice("columns", $"The table {name} is not used, since nothing under 'features' names it.")));
        var sheets = new List<FeatureSheet>();
        foreach (var (name, path) in study.UsedTables.Where(table => files.ContainsKey(table.Value)))
        {
            var faults = new FileProblems(path);
            var table = study.IsManifest(path)
                ? Open(path, files[path], Column.Subject, "With no manifest, the table has to say whose each line is.", faults)
                : Open(path, files[path], Column.File, "It says which recording a line is of. For values by subject, "
                    + "use 'subjects' in the source, and 'column.NAME' as the feature.", faults);
            if (table is not null && new SheetReader(table, study).Read(name, path, study, notices) is { } sheet)
            {
                sheets.Add(sheet);
            }

            faults.CopyTo(problems);
        }

        return sheets;
    }

    private FeatureSheet? Read(string name, string path, Study study, List<Notice> notices)
    {
        var (faults, lines) = (_table.Faults, new List<SheetLine>());
        var (site, file) = (_table.Names.IndexOf(Column.Site), _table.Names.IndexOf(Column.File));
        var columns = new SheetColumns(_table, name, study);
        var manifest = study.IsManifest(path) ? new SheetManifest(_table, study) : null;

        // Results list a beat that the detector missed, which has no features and needs none.
        var detection = _table.Names.IndexOf("detection");
        foreach (var row in _table.Rows().Where(row => Cell(row, detection) != "missed"))
        {
            if ((lines.Count + 1L) * columns.Count > MostValues)
            {
                faults.Add(row.Line, Sentence.Of($"By here the table has more than the limit of {MostValues:N0} values."));
                break;
            }

            // Most lines repeat the one before, whose text then serves for them.
            var own = new SheetLine(row.Line, site < 0 ? null : Cell(row, site), Cell(row, file), PlaceOf(row));
            lines.Add(lines is [.., var last] && (last.Site, last.File) == (own.Site, own.File)
                ? last with { Number = own.Number, Place = own.Place }
                : own);
            columns.Add(row, _numbers);
            manifest?.Add(row);
        }

        if (lines.Count + faults.Count == 0)
        {
            faults.Add(_table.Header.Line, "The table has no lines below its header.");
        }

        if (faults.Count > 0 || columns.Finish(lines.Count, path, notices) is not var (names, values))
        {
            return null;
        }

        var sheet = new FeatureSheet(name, path, Key, names, lines, values) { Manifest = manifest?.Finish(path) };
        return faults.Count > 0 ? null
            : Key == RowKey.None && sheet.Manifest?.Rows.Count < lines.Count
            ? sheet with { Key = RowKey.Line, Lines = lines.ConvertAll(line => line with { Place = line.Number }) }
            : sheet;
    }

    private double PlaceOf(TextRow row)
    {
        var cell = Cell(row, _place);
        var place = _place < 0 ? 0 : _numbers.Parse(cell) ?? double.NaN;
        if (double.IsNaN(place) ? !CellNumbers.IsBlank(cell)
            : place < 0 || (Key == RowKey.Sample && (place > int.MaxValue || !double.IsInteger(place))))
        {
            _table.Faults.Add(row.Line, $"'{_table.Names[_place]}' is {Spelling.Quote(cell)}. It must be "
                + (Key == RowKey.Sample ? "a whole number from 0." : "seconds from the file's first sample, such as 2.5."));
        }

        return place;
    }
}
