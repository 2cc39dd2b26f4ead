using System.Runtime.Intrinsics;
using Biosweep.Signals.Features.Ecg;
using Biosweep.Signals.Features.Windows;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features;

/// <summary>Holds the values of each computed set, and makes blocks of any rows for the sets that a recipe names.</summary>
internal sealed class TableBuilder
{
    /// <summary>Stands for a row of zeros.</summary>
    public const int NoRow = -1;

    private readonly IReadOnlyList<FeatureSet> _sets;
    private readonly BeatWindow? _beats;
    private readonly int _channels;
    private readonly string[][] _names;
    private readonly Rentals? _rentals;
    private readonly Dictionary<FeatureSet, BeatColumns[]> _series = [];
    private ArraySegment<double>[] _values = [];
    private SpilledRows?[] _spilled = [];
    private int[]? _defined;
    private RowPlacement _rows = new("row", [], [], 0);

    public TableBuilder(IReadOnlyList<FeatureSet> sets, BeatWindow? beats, int channels, SpillFile room, Rentals? rentals)
    {
        (_sets, _beats, _channels, Room, _rentals) = (sets, beats, channels, room, rentals);
        Sources = [.. sets.Select(set => set.Source).Distinct()];
        _names = [.. Sources.Select(source => source.Names(beats, channels).ToArray())];
    }

    /// <summary>The sets to compute, each once however many selections draw on it.</summary>
    public List<FeatureSet> Sources { get; }

    /// <summary>Takes the values of beats and windows that outgrow its memory.</summary>
    public SpillFile Room { get; }

    /// <summary>The values computed for a row.</summary>
    public long Width => Enumerable.Range(0, Sources.Count).Sum(source => (long)WidthOf(source));

    public int WidthOf(int source) => Sources[source].Repeats(_channels) * _names[source].Length;

    /// <summary>A space and a sentence that names the sets that cost the others rows; empty if there are no others.</summary>
    public string Cause(IEnumerable<FeatureSet> sources)
    {
        var names = _sets.Where(set => sources.Contains(set.Source)).Select(set => set.Name).ToList();
        return names.Count == 0 || names.Count == _sets.Count
            ? ""
            : $" That is because of {Wording.Few(names, most: names.Count)}: all sets keep the same rows.";
    }

    public void Start(RowPlacement rows)
    {
        _rows = rows;
        _spilled = [.. Sources.Select((set, source) =>
            set is WindowFeatureSet && !Room.TryReserve(8L * rows.Count * WidthOf(source))
                ? new SpilledRows(Room, WidthOf(source)) : null)];
        _values = [.. Sources.Select((set, source) => set switch
        {
            _ when set is BeatFeatureSet || _spilled[source] is not null => ArraySegment<double>.Empty,

            // Such a set writes every cell.
            WindowFeatureSet => _rentals?.Rent<double>(rows.Count * WidthOf(source))
                ?? GC.AllocateUninitializedArray<double>(rows.Count * WidthOf(source)),
            _ => new double[rows.Count * WidthOf(source)],
        })];
    }

    /// <summary>Takes a set's values for the rows that are loaded.</summary>
    public void Store(int source, WindowLoader loader, Span<Vector512<double>> columns)
    {
        if (_spilled[source] is { } spilled)
        {
            spilled.Add(loader, columns);
        }
        else
        {
            loader.Store(columns, _values[source].AsSpan(loader.FirstRow * WidthOf(source)));
        }
    }

    public ChannelCells Cells(int source, int channel) => new(_values[source], _names[source].Length, channel, _channels);

    /// <summary>Takes each channel's values of a set that has no cells.</summary>
    public void Hold(BeatSeriesSet set, BeatColumns[] channels) => _series[set] = channels;

    /// <summary>The rows, less those in which a feature is undefined, as a table with no blocks.</summary>
    /// <exception cref="UnusableSignalException">That leaves no row.</exception>
    public FeatureTable Finish(List<string> warnings)
    {
        var (origins, undefined) = (_rows.Origins, new bool[_rows.Count]);
        var faults = _sets.Select(set => (set.Source, Feature: MarkUndefined(set, undefined))).ToList();
        if (faults.Find(fault => fault.Feature is not null).Feature is not { } feature)
        {
            return new(origins, []) { Warnings = warnings };
        }

        var cause = Cause([.. faults.Where(fault => fault.Feature is not null).Select(fault => fault.Source)]);
        _defined = [.. Enumerable.Range(0, origins.Count).Where(row => !undefined[row])];
        if (_defined.Length == 0)
        {
            throw new UnusableSignalException($"It varies too little for {feature} to be defined.{cause}");
        }

        var count = Wording.Count(origins.Count - _defined.Length, _rows.Noun);
        var first = origins[Array.IndexOf(undefined, true)].Seconds;
        warnings.Add(Sentence.Of($"Left out {count} with too little variation to define {feature}, the first at {first:0.###} s.")
            + cause);
        return new(Array.ConvertAll(_defined, row => origins[row]), []) { Warnings = warnings };
    }

    /// <summary>The values of some of the finished rows, ascending, with <see cref="NoRow"/> anywhere among them.</summary>
    public List<FeatureBlock> Take(int[] rows)
    {
        rows = _defined is not { } defined ? rows : Array.ConvertAll(rows, row => row == NoRow ? row : defined[row]);
        var values = Sources.Select((_, source) => _spilled[source]?.Take(rows) ?? Take(source, rows)).ToList();
        return [.. _sets.Select(set => BlockOf(set, values[Sources.IndexOf(set.Source)]))];
    }

    private ArraySegment<double> Take(int source, int[] rows)
    {
        if (Sources[source] is not BeatFeatureSet && rows.Length == _rows.Count && !rows.Contains(NoRow))
        {
            return _values[source];
        }

        var values = new double[checked(rows.Length * WidthOf(source))];
        var repeats = Sources[source].Repeats(_channels);
        for (var channel = 0; channel < repeats; channel++)
        {
            ChannelCells held = new(_values[source], _names[source].Length, channel, repeats);
            ChannelCells taken = new(values, _names[source].Length, channel, repeats);
            _series.GetValueOrDefault(Sources[source])?[channel].CopyTo(rows, taken);
            for (var i = 0; Sources[source] is not BeatSeriesSet && i < rows.Length; i++)
            {
                if (rows[i] != NoRow && Sources[source] is BeatWindowSet set)
                {
                    set.Compute(_rows.Read(rows[i], channel).Span, taken[i]);
                }
                else if (rows[i] != NoRow)
                {
                    held[rows[i]].CopyTo(taken[i]);
                }
            }
        }

        return values;
    }

    /// <summary>Marks the rows in which a value of the set is not finite, and names the first such feature.</summary>
    private string? MarkUndefined(FeatureSet set, bool[] rows)
    {
        if (_series.TryGetValue(set.Source, out var channels))
        {
            return BeatColumns.MarkUndefined(channels, set.Names(_beats), rows);
        }

        var (all, first) = (_values[Sources.IndexOf(set.Source)], default(string));
        if (all.Count == 0 || double.IsFinite(Series.Mean(all)))
        {
            return null;
        }

        var block = BlockOf(set, all);
        var values = block.Values.Span;
        for (var cell = values.Length - 1; cell >= 0; cell--)
        {
            if (!double.IsFinite(values[cell]))
            {
                rows[cell / (values.Length / rows.Length)] = true;
                first = block.Names[cell % block.Names.Count];
            }
        }

        return first;
    }

    private FeatureBlock BlockOf(FeatureSet set, ArraySegment<double> all) => set == set.Source
        ? new(set.Name, _names[Sources.IndexOf(set)], all)
        : FeatureBlock.Select(set.Name, set.Names(_beats), _names[Sources.IndexOf(set.Source)], all);
}
