using Biosweep.Learning;
using Biosweep.Learning.Steps;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.OwnFeatures;

/// <summary>Tells which of a table's columns are features, and gathers their values.</summary>
internal sealed class SheetColumns
{
    // What results and features write beside the values.
    private static readonly string[] Descriptive =
    [
        Column.File, Column.Subject, Column.Label, Column.Site, Column.Start, Column.End, Column.Occurrence, SheetManifest.Class,
        "", "row", "sample", "symbol", "detection", "channel",
    ];

    // Numbers that say where a line comes from. A model could read the class from them.
    private static readonly string[] Bookkeeping =
        ["index", "id", "fold", "session", "trial", "repetition", "run", "window", "resample", Column.Rate];

    private readonly NamedTable _table;
    private readonly string _name;
    private readonly List<string> _sets;
    private readonly List<Feature> _features;
    private readonly List<string> _passedOver = [];

    public SheetColumns(NamedTable table, string name, Study study)
    {
        (_table, _name, _sets) = (table, name, [.. study.OwnSets.Where(set => OwnSetNames.SourceOf(set) == name)]);
        var dividing = study.DividingColumns.Concat(study.Data.SelectMany(source => source.Where.Keys)).Concat(Bookkeeping);
        var all = table.Names.Index().Where(column => !Descriptive.Contains(column.Item))
            .Select(column => new Feature(column.Index, NameOf(table.Header.Cells[column.Index])))
            .ToLookup(feature => dividing.Contains(table.Names[feature.Index]));
        _features = [.. all[false].Where(feature => _sets.Contains(name) || IsPicked(feature))];
        _passedOver.AddRange(all[true].Select(feature => table.Names[feature.Index]).Except(study.DividingColumns));
        foreach (var set in _sets.Where(set => set != name && !_features.Exists(feature => OwnTable.IsPick(set, feature.Name))))
        {
            table.Faults.Add(table.Header.Line, $"There is no feature {Spelling.Quote(set)}. "
                + Spelling.Hint(set, all[false].Select(feature => feature.Name)));
        }
    }

    public int Count => _features.Count;

    public void Add(TextRow row, CellNumbers numbers)
    {
        foreach (var feature in _features)
        {
            var cell = NamedTable.Cell(row, feature.Index);
            var value = numbers.Parse(cell) ?? Meaning(cell);
            feature.Values.Add(value ?? double.NaN);
            feature.Numbers += value is null or double.NaN ? 0 : 1;
            if (value is null or < -Step.Largest or > Step.Largest)
            {
                feature.FirstText ??= new(row.Line, [cell]);
            }
        }
    }

    /// <summary>The features' names and values, or null if they have faults.</summary>
    public (string[] Names, Matrix Values)? Finish(int rows, string path, List<Notice> notices)
    {
        var faults = _table.Faults;
        var kept = _features.FindAll(feature => feature.Numbers > 0 || IsPicked(feature));
        foreach (var feature in kept.Where(feature => feature.FirstText is not null || feature.Numbers == 0))
        {
            faults.Add(feature.FirstText?.Line ?? _table.Header.Line, $"{Spelling.Quote(feature.Name)} is "
                + $"{(feature.FirstText is { } text ? Spelling.Quote(text.Cells[0]) : "blank throughout")}. A feature must be a "
                + "plain number, with one decimal mark in the whole table and no unit. Correct it, or remove the column.");
        }

        if (kept.Count == 0 && _sets.Count > 0)
        {
            faults.Add(_table.Header.Line, "No column holds numbers that could be features. Write plain numbers, such as 0.25.");
        }

        _passedOver.AddRange(_features.Except(kept).Select(feature => _table.Names[feature.Index]));
        if (_sets.Contains(_name) && _passedOver.Count > 0)
        {
            notices.Add(
                new("columns", $"In {Path.GetFileName(path)}, these columns are no features of {_name}, since they hold no "
                + $"numbers or only say where a line comes from: {Wording.Few(_passedOver, 8)}."));
        }

        var values = new Matrix(rows, kept.Count);
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < kept.Count; column++)
            {
                values.Row(row)[column] = kept[column].Values[row];
            }
        }

        return faults.Count > 0 ? null : ([.. kept.Select(feature => feature.Name)], values);
    }

    private static double? Meaning(string cell) => cell.ToLowerInvariant() switch
    {
        "true" => 1,
        "false" => 0,
        "" or "inf" or "-inf" or "infinity" or "-infinity" => double.NaN,
        _ => MissingValues.IsPossible(cell) ? double.NaN : null,
    };

    // The columns of an earlier study's results have the table's name already.
    private string NameOf(string heading) =>
        Spelling.Tidy(heading.StartsWith($"{_name}.", StringComparison.Ordinal) ? heading : $"{_name}.{heading}");

    private bool IsPicked(Feature feature) => _sets.Exists(set => OwnTable.IsPick(set, feature.Name));

    private sealed class Feature(int index, string name)
    {
        public int Index => index;

        public string Name => name;

        public List<double> Values { get; } = [];

        public int Numbers { get; set; }

        /// <summary>The first cell that is neither a usable number nor blank.</summary>
        public TextRow? FirstText { get; set; }
    }
}
