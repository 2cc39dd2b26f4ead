using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features;

/// <summary>Holds the values of each computed set, and makes a block of them for each set that a recipe names.</summary>
internal sealed class TableBuilder
{
    private readonly IReadOnlyList<FeatureSet> _sets;
    private readonly BeatWindow? _beats;
    private readonly int _channels;
    private readonly string[][] _names;
    private double[][] _values = [];
    private RowPlacement _rows = new("row", [], [], 0);

    public TableBuilder(IReadOnlyList<FeatureSet> sets, BeatWindow? beats, int channels)
    {
        (_sets, _beats, _channels) = (sets, beats, channels);
        Sources = [.. sets.Select(set => set.Source).Distinct()];
        _names = [.. Sources.Select(source => source.Names(beats, channels).ToArray())];
    }

    /// <summary>The sets to compute, each once however many selections draw on it.</summary>
    public List<FeatureSet> Sources { get; }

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
        _values = [.. Sources.Select((_, source) => new double[rows.Count * WidthOf(source)])];
    }

    public Span<double> Cells(int source) => _values[source];

    public Span<double> Cells(int source, int row, int channel) =>
        _values[source].AsSpan(((row * _channels) + channel) * _names[source].Length, _names[source].Length);

    /// <summary>The table, less the rows in which a feature is undefined.</summary>
    /// <exception cref="UnusableSignalException">That leaves no row.</exception>
    public FeatureTable Finish(List<string> warnings)
    {
        var blocks = _sets.Select(Block).ToList();
        var origins = _rows.Origins;
        var undefined = new bool[origins.Count];
        var culprits = new List<FeatureSet>();
        string? feature = null;
        foreach (var (set, block) in _sets.Zip(blocks))
        {
            if (MarkUndefined(block.Values.Span, undefined) is >= 0 and var cell)
            {
                feature ??= block.Names[cell % block.Names.Count];
                culprits.Add(set.Source);
            }
        }

        if (feature is null)
        {
            return new(origins, blocks) { Warnings = warnings };
        }

        int[] kept = [.. Enumerable.Range(0, origins.Count).Where(row => !undefined[row])];
        if (kept.Length == 0)
        {
            throw new UnusableSignalException($"It varies too little for {feature} to be defined.{Cause(culprits)}");
        }

        var (count, first) = (Wording.Count(origins.Count - kept.Length, _rows.Noun), origins[Array.IndexOf(undefined, true)]);
        warnings.Add(Sentence.Of(
            $"Left out {count} with too little variation to define {feature}, the first at {first.Seconds:0.###} s.")
            + Cause(culprits));
        return new([.. kept.Select(row => origins[row])], [.. blocks.Select(block => Keep(block, kept))]) { Warnings = warnings };
    }

    /// <summary>Marks the rows that hold a value that is not finite, and gives the first such cell, or -1.</summary>
    private static int MarkUndefined(ReadOnlySpan<double> values, bool[] rows)
    {
        var first = -1;
        if (double.IsFinite(Series.Mean(values)))
        {
            return first;
        }

        for (var cell = values.Length - 1; cell >= 0; cell--)
        {
            if (!double.IsFinite(values[cell]))
            {
                rows[cell / (values.Length / rows.Length)] = true;
                first = cell;
            }
        }

        return first;
    }

    private FeatureBlock Block(FeatureSet set)
    {
        var source = Sources.IndexOf(set.Source);
        if (set == set.Source)
        {
            return new(set.Name, _names[source], _values[source]);
        }

        var names = set.Names(_beats);
        var values = new double[_rows.Count * set.Width(_channels, _beats)];
        for (var column = 0; column < names.Count; column++)
        {
            var from = Array.IndexOf(_names[source], names[column]);
            for (var to = column; to < values.Length; to += names.Count, from += _names[source].Length)
            {
                values[to] = _values[source][from];
            }
        }

        return new(set.Name, names, values);
    }

    private FeatureBlock Keep(FeatureBlock block, int[] rows)
    {
        var width = block.Values.Length / _rows.Count;
        var values = new double[rows.Length * width];
        for (var i = 0; i < rows.Length; i++)
        {
            block.Values.Slice(rows[i] * width, width).CopyTo(values.AsMemory(i * width));
        }

        return block with { Values = values };
    }
}
