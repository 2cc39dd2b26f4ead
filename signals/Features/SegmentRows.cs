using Biosweep.Signals.Filters;
using static System.FormattableString;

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

    private RowCuts Whole()
    {
        // Rounded, so that equal lengths tie wherever they lie, and the first wins.
        var longest = _overlaps.Aggregate((best, next) => Math.Round(next.Seconds - best.Seconds, 9) > 0 ? next : best);
        if (channels.Any(channel => channel.Stretches.Count > 1))
        {
            warnings.Add(Invariant($"It has gaps, so only its longest stretch is used: {longest.Start:0.###} to {longest.End:0.###} s."));
        }

        var lengths = new int[channels.Count];
        for (var i = 0; i < lengths.Length; i++)
        {
            var (length, rate) = (lengths[i] = longest.Stretches[i].Length, channels[i].Rate);
            if (_sets.Find(set => length < set.FewestSamples(rate)) is { } set)
            {
                throw new UnusableSignalException(Invariant(
                    $"It is too short: {Wording.Count(length, "sample")} at {rate:G6} Hz, where {set.Name} needs {set.FewestSamples(rate)}."));
            }
        }

        var rows = new RowCuts("recording", channels, lengths, table.Width);
        rows.AddWhole(longest);
        return rows;
    }

    /// <summary>The first channel's samples set the grid, and the other channels follow it in time.</summary>
    private RowCuts Windows(double window, double step)
    {
        var lead = channels[0];
        var stride = (int)Math.Round(step * lead.Rate);
        var rows = new RowCuts("window", channels, [.. channels.Select(channel => (int)Math.Round(window * channel.Rate))], table.Width);
        foreach (var overlap in _overlaps)
        {
            var stretch = overlap.Stretches[0];
            var first = (long)Math.Ceiling(Math.Round((overlap.Start - stretch.Seconds) * lead.Clock, 6));
            for (var place = first; place < (overlap.End - stretch.Seconds) * lead.Clock; place += stride)
            {
                var origin = new RowOrigin(stretch.Seconds + (place / lead.Clock), stretch.Extent.SourceStart + lead.SourceOffset((int)place), null);
                rows.TryAdd(origin, overlap, (int)place, before: 0);
            }
        }

        rows.Finish(warnings, () => Invariant(
            $"It is too short: {_overlaps.Max(overlap => overlap.Seconds):0.###} s without a gap, for a window of {window} s."));
        return rows;
    }
}
