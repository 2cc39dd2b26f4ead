using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>Rows that are windows, or the whole recording.</summary>
internal sealed class SegmentRows(IReadOnlyList<PreparedChannel> channels, TableBuilder table, List<string> warnings)
{
    private readonly List<SegmentFeatureSet> _sets = [.. table.Sources.Cast<SegmentFeatureSet>()];
    private readonly List<Overlap> _overlaps = Overlap.Of(channels);

    public FeatureTable Extract(SignalRecipe recipe)
    {
        var rows = recipe.Window is { } window ? Windows(window, recipe.Step ?? window) : Whole();
        table.Start(rows);
        for (var channel = 0; channel < channels.Count; channel++)
        {
            for (var row = 0; row < rows.Count; row++)
            {
                var segment = new Segment(rows.Read(row, channel), channels[channel].Rate);
                for (var set = 0; set < _sets.Count; set++)
                {
                    _sets[set].Compute(segment, table.Cells(set, row, channel));
                }
            }

            channels[channel].Dispose();
        }

        return table.Finish(warnings);
    }

    /// <summary>
    /// With no gap, each channel gives all that it has. With gaps, all give the same time: the longest that has none.
    /// </summary>
    private RowLayout Whole()
    {
        // Rounded, so that equal lengths tie wherever they lie, and the first wins.
        var longest = _overlaps.Aggregate((best, next) => Math.Round(next.Seconds - best.Seconds, 9) > 0 ? next : best);
        var gaps = channels.Any(channel => channel.Stretches.Count > 1);
        if (gaps)
        {
            warnings.Add(Sentence.Of(
                $"It has gaps, so only its longest stretch is used: {longest.Start:0.###} to {longest.End:0.###} s."));
        }

        int[] starts = new int[channels.Count], lengths = new int[channels.Count];
        for (var i = 0; i < channels.Count; i++)
        {
            var (channel, stretch) = (channels[i], longest.Stretches[i]);
            starts[i] = gaps ? channel.FirstFrom(stretch, longest.Start) : 0;
            lengths[i] = (gaps ? channel.FirstFrom(stretch, longest.End) : stretch.Length) - starts[i];
            RequireLength(lengths[i], channel.Rate);
        }

        var rows = new RowLayout("recording", channels, lengths, table.Width);
        return rows.TryAdd(Origin(longest, starts[0]), longest, starts)
            ? rows
            : throw new UnusableSignalException("A channel is flat throughout the longest stretch.");
    }

    /// <summary>The first channel's samples set the grid, and the other channels follow it in time.</summary>
    private RowLayout Windows(double window, double step)
    {
        var lead = channels[0];
        var stride = (int)Math.Round(step * lead.Rate);
        var lengths = new int[channels.Count];
        for (var i = 0; i < lengths.Length; i++)
        {
            lengths[i] = (int)Math.Round(window * channels[i].Rate);
        }

        var rows = new RowLayout("window", channels, lengths, table.Width);
        foreach (var overlap in _overlaps)
        {
            var end = lead.FirstFrom(overlap.Stretches[0], overlap.End);
            for (long place = lead.FirstFrom(overlap.Stretches[0], overlap.Start); place < end; place += stride)
            {
                rows.TryAdd(Origin(overlap, (int)place), overlap, (int)place, before: 0);
            }
        }

        rows.Finish(warnings, () => Sentence.Of(
            $"It is too short: {_overlaps.Max(overlap => overlap.Seconds):0.###} s without a gap, for a window of {window} s."));
        return rows;
    }

    private RowOrigin Origin(Overlap overlap, int place)
    {
        var (lead, extent) = (channels[0], overlap.Stretches[0].Extent);
        return new(extent.Seconds + (place / lead.Clock), extent.SourceStart + lead.SourceOffset(place), null);
    }

    private void RequireLength(int length, double rate)
    {
        if (_sets.Find(set => length < set.FewestSamples(rate)) is { } set)
        {
            throw new UnusableSignalException(Sentence.Of($"It is too short: {Wording.Count(length, "sample")} at {rate:G6} Hz, "
                + $"where {set.Name} needs {set.FewestSamples(rate)}."));
        }
    }
}
