using Biosweep.Signals.Filters;
using static System.FormattableString;

namespace Biosweep.Signals.Features;

/// <summary>Rows that are windows, or the whole recording.</summary>
internal static class SegmentRows
{
    public static FeatureTable Extract(
        IReadOnlyList<PreparedChannel> channels, SignalRecipe recipe, TableBuilder table, List<string> warnings)
    {
        var overlaps = Overlap.Of(channels);
        var rows = new RowCuts(recipe.Window is null ? "recording" : "window", table.Width);
        if (recipe.Window is { } window)
        {
            AddWindows(rows, channels, overlaps, window, recipe.Step ?? window, warnings);
        }
        else
        {
            AddWhole(rows, channels, overlaps, warnings);
        }

        var sets = table.Sources.Cast<SegmentFeatureSet>().ToList();
        for (var channel = 0; channel < channels.Count; channel++)
        {
            RequireLength(sets, rows.Cuts[0][channel].Samples.Length, channels[channel].Rate);
        }

        table.Start(rows);
        for (var row = 0; row < rows.Cuts.Count; row++)
        {
            for (var channel = 0; channel < channels.Count; channel++)
            {
                var segment = new Segment(rows.Cuts[row][channel].Samples, channels[channel].Rate);
                for (var set = 0; set < sets.Count; set++)
                {
                    sets[set].Compute(segment, table.Cells(set, row, channel));
                }
            }
        }

        return table.Finish(warnings);
    }

    private static void AddWhole(RowCuts rows, IReadOnlyList<PreparedChannel> channels, List<Overlap> overlaps, List<string> warnings)
    {
        // Rounded, so that equal lengths tie wherever they lie, and the first wins.
        var longest = overlaps.Aggregate((best, next) => Math.Round(next.End - next.Start - (best.End - best.Start), 9) > 0 ? next : best);
        if (channels.Any(channel => channel.Stretches.Count > 1))
        {
            warnings.Add(Invariant($"It has gaps, so only its longest stretch is used: {longest.Start:0.###} to {longest.End:0.###} s."));
        }

        var cuts = new Cut[channels.Count];
        for (var i = 0; i < cuts.Length; i++)
        {
            cuts[i] = new(longest.Stretches[i].Samples, IsFlat: false);
        }

        rows.TryAdd(new(longest.Stretches[0].Seconds, longest.Stretches[0].SourceStart, null), cuts);
    }

    /// <summary>The first channel's samples set the grid, and the other channels follow it in time.</summary>
    private static void AddWindows(
        RowCuts rows, IReadOnlyList<PreparedChannel> channels, List<Overlap> overlaps, double window, double step, List<string> warnings)
    {
        var lead = channels[0];
        var stride = (int)Math.Round(step * lead.Rate);
        int[] lengths = [.. channels.Select(channel => (int)Math.Round(window * channel.Rate))];
        foreach (var overlap in overlaps)
        {
            var stretch = overlap.Stretches[0];
            var first = (long)Math.Ceiling(Math.Round((overlap.Start - stretch.Seconds) * lead.Clock, 6));
            for (var place = first; place < stretch.Samples.Length; place += stride)
            {
                var seconds = stretch.Seconds + (place / lead.Clock);
                if (overlap.Cut(channels, (int)place, seconds, 0, lengths) is not { } cuts)
                {
                    break;
                }

                rows.TryAdd(new(seconds, stretch.SourceStart + lead.SourceOffset((int)place), null), cuts);
            }
        }

        var longest = overlaps.Max(overlap => overlap.End - overlap.Start);
        rows.Finish(warnings, Invariant($"It is too short: {longest:0.###} s without a gap, for a window of {window} s."));
    }

    private static void RequireLength(List<SegmentFeatureSet> sets, int length, double rate)
    {
        if (sets.Find(set => length < set.FewestSamples(rate)) is { } set)
        {
            throw new UnusableSignalException(Invariant(
                $"It is too short: {Wording.Count(length, "sample")} at {rate:G6} Hz, where {set.Name} needs {set.FewestSamples(rate)}."));
        }
    }
}
