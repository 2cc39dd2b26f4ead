using System.Globalization;
using System.Text.Json;
using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Kernels;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Planning;

/// <summary>What splits, folds and groups see of one variant's rows, and the seeds of their fits.</summary>
internal sealed class SweepDesign
{
    private readonly Study _study;
    private readonly IReadOnlyList<PinnedRecording> _recordings;
    private readonly SweepRows _rows;
    private readonly bool _oneSite;

    // The parts that no split or fold divides: the recordings, or each of their events.
    private readonly List<RecordingInfo> _parts = [];
    private readonly int[] _partOfKind;

    public SweepDesign(Study study, IReadOnlyList<PinnedRecording> recordings, SweepRows rows)
    {
        (_study, _recordings, _rows, Roles) = (study, recordings, rows, new(study, rows));
        _oneSite = recordings.All(recording => recording.Site == recordings[0].Site);
        var byEvent = study.Events is not null && study.Split.Within is null;
        _partOfKind = NumberKinds(row => byEvent && row.Origin is { Occurrence: > 0 } origin
            ? $"{row.Recording} {origin.Occurrence} {origin.Symbol}"
            : $"{row.Recording}", row =>
        {
            // A study names its test subjects by their codes, as the manifest does.
            var group = study.Split.By is not { } by ? "" : study.Split.Test is null ? Cell(row, by) : BareCell(row, by);
            _parts.Add(new(Cell(row, Column.File), Cell(row, Column.Subject), group));
        });
    }

    public RowRoles Roles { get; }

    public static IReadOnlyList<Trial> TrialsOf(Study study) =>
    [
        .. from variant in Enumerable.Range(0, study.Variants)
           let signal = study.Sweep?.SettingsOf(study.Sweep.Variants[variant]).ToJsonString()
           from features in study.Features
           from grid in study.Models
           from point in grid.Points
           select new Trial(features, grid.Model, point)
           {
               Variant = variant,
               Signal = signal is null ? null : JsonElement.Parse(signal),
           },
    ];

    public ulong SeedOf(int task, int split) => Rng.SeedFor(Rng.SeedFor((ulong)_study.Seed, task), split);

    /// <summary>Folds of the training rows, as positions among them. They are made from those rows alone.</summary>
    public IReadOnlyList<Split> InnerFolds(IReadOnlyList<int> classes, int[] train, ulong seed) =>
        Roles.Inner(Splitter.InnerOf(LayoutOf(classes, train), _study.Split, seed), train);

    /// <summary>How many there are. Unless rows have a role or an order, one of each kind tells that as well as all.</summary>
    public int CountInnerFolds(IReadOnlyList<int> classes, SweepSplit split, ulong seed)
    {
        var (train, isSeen) = (split.Train.ToArray(), new bool[_rows.Kinds.Length]);
        train = Roles.Apply || _study.Split.Within is not null ? train
            : Array.FindAll(train, row => !isSeen[_rows.KindOf[row]] && (isSeen[_rows.KindOf[row]] = true));
        return InnerFolds(classes, train, seed).Count;
    }

    /// <summary>The rows that belong to one of these classes.</summary>
    public int[] RowsOf(IReadOnlyList<int> classes)
    {
        var position = PositionsOf(classes);
        return _rows.OfKinds(kind => !kind.IsExtra && position[kind.Class] >= 0);
    }

    /// <summary>Some rows of a task, labelled by position among its classes.</summary>
    public RowLayout LayoutOf(IReadOnlyList<int> classes, int[] chosen) =>
        new(LabelsOf(classes, chosen), NamesOf(classes), _rows.Pick(_partOfKind, chosen), _parts);

    /// <summary>Those labels alone. An extra beat, and a row of another class, has −1.</summary>
    public int[] LabelsOf(IReadOnlyList<int> classes, int[] chosen)
    {
        var (position, kinds, kindOf, labels) = (PositionsOf(classes), _rows.Kinds, _rows.KindOf, new int[chosen.Length]);
        for (var i = 0; i < labels.Length; i++)
        {
            labels[i] = kinds[kindOf[chosen[i]]] is { IsExtra: false } kind ? position[kind.Class] : ConfusionMatrix.NoClass;
        }

        return labels;
    }

    public string[] NamesOf(IReadOnlyList<int> classes) => [.. classes.Select(index => _study.KnownClasses[index].Name)];

    /// <summary>Some ascending rows, cut wherever the subject changes.</summary>
    public IEnumerable<ArraySegment<int>> BySubject(int[] rows)
    {
        var parts = _rows.Pick(_partOfKind, rows);
        for (int start = 0, end = 0; start < rows.Length; start = end)
        {
            while (end < rows.Length && _parts[parts[end]].Subject == _parts[parts[start]].Subject)
            {
                end += Indexes.RunLength(parts, end);
            }

            yield return new(rows, start, end - start);
        }
    }

    /// <summary>Each of these rows' recording, within which windows vote.</summary>
    public int[] RecordingsOf(int[] rows) => Array.ConvertAll(rows, row => _rows[row].Recording);

    /// <summary>Each row's group under <see cref="Study.Normalise"/>, numbered from 0. Missed beats are kept apart.</summary>
    public int[] NormalisingGroups() =>
        Indexes.Pick(NumberKinds(row => row.IsMissed ? "" : GroupName(row), _ => { }), _rows.KindOf);

    /// <summary>The rows of each of those groups that a model can learn from, if it has any.</summary>
    public List<int[]> NormalisingSamples() =>
        [.. Indexes.ByGroup(NormalisingGroups()).Select(Roles.Complete).Where(group => group.Length > 0)];

    /// <summary>Why the rows cannot be normalised as the study asks, or null.</summary>
    public string? NormalisingFault()
    {
        List<int[]> pure = _study.Normalise is null ? [] : [.. NormalisingSamples()
            .Where(group => Array.TrueForAll(group, row => _rows[row].Class == _rows[group[0]].Class))];
        return pure.Count == 0 ? null
            : $"One class alone is in {Wording.Count(pure.Count, "group")} of 'normalise' "
                + $"(such as {GroupName(_rows[pure[0][0]])}). Standardising such a group would erase "
                + "its class or give it away. Choose columns whose groups each hold several classes.";
    }

    private string GroupName(SweepRow row) =>
        string.Join(", ", _study.Normalise!.Select(column => $"{column} {Cell(row, column)}"));

    // A subject's code or a file's name means something only within its site.
    private string Cell(SweepRow row, string column) =>
        (!_oneSite && column is Column.Subject or Column.File ? $"{_recordings[row.Recording].Site}/" : "")
            + BareCell(row, column);

    private string BareCell(SweepRow row, string column) => column == Column.Occurrence && _study.Events is not null
        ? row.Origin.Occurrence.ToString(CultureInfo.InvariantCulture)
        : _recordings[row.Recording].Cell(column);

    /// <summary>Numbers the kinds of row by a key, and shows the first row of each key.</summary>
    private int[] NumberKinds(Func<SweepRow, string> keyOf, Action<SweepRow> first)
    {
        var (kinds, numbers, known) = (_rows.Kinds, new int[_rows.Kinds.Length], new Dictionary<string, int>());
        for (var i = 0; i < kinds.Length; i++)
        {
            if (keyOf(kinds[i]) is var key && !known.TryGetValue(key, out numbers[i]))
            {
                known[key] = numbers[i] = known.Count;
                first(kinds[i]);
            }
        }

        return numbers;
    }

    private int[] PositionsOf(IReadOnlyList<int> classes)
    {
        var position = new int[_study.KnownClasses.Count];
        Array.Fill(position, -1);
        for (var i = 0; i < classes.Count; i++)
        {
            position[classes[i]] = i;
        }

        return position;
    }
}
