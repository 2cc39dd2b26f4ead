using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>Lays out rows that are windows, or the whole recording.</summary>
internal sealed class RowCutter(IReadOnlyList<PreparedChannel> channels, TableBuilder table, List<string> warnings)
{
    public IReadOnlyList<PreparedChannel> Channels => channels;

    public List<IntervalFeatureSet> Sets { get; } = [.. table.Sources.Cast<IntervalFeatureSet>()];

    public List<Overlap> Overlaps { get; } = Overlap.Of(channels);

    /// <summary>
    /// With no gap, each channel gives all that it has. With gaps, or for a set that compares channels sample by sample, all
    /// give the same time: the longest that has no gap.
    /// </summary>
    public RowPlacement Whole()
    {
        // Rounded, so that equal lengths tie wherever they lie, and the first wins.
        var longest = Overlaps.Aggregate((best, next) => Math.Round(next.Seconds - best.Seconds, 9) > 0 ? next : best);
        var gaps = channels.Any(channel => channel.Stretches.Count > 1);
        if (gaps)
        {
            warnings.Add(Sentence.Of(
                $"It has gaps, so only its longest stretch is used: {longest.Start:0.###} to {longest.End:0.###} s."));
        }

        var sameTime = gaps || Sets.Exists(set => set.ChannelUse == ChannelUse.Together);
        int[] starts = new int[channels.Count], lengths = new int[channels.Count];
        for (var i = 0; i < channels.Count; i++)
        {
            var (channel, stretch) = (channels[i], longest.Stretches[i]);
            starts[i] = sameTime ? channel.FirstFrom(stretch, longest.Start) : 0;
            lengths[i] = (sameTime ? channel.FirstFrom(stretch, longest.End) : stretch.Length) - starts[i];
        }

        if (Sets.Select(set => TooShort(set, lengths)).FirstOrDefault(reason => reason is not null) is { } tooShort)
        {
            throw new UnusableSignalException(tooShort);
        }

        var rows = NewLayout("recording", lengths);
        return rows.TryAdd(Origin(longest, starts[0]), longest, starts)
            ? rows
            : throw new UnusableSignalException($"A channel is flat throughout the longest stretch.{rows.FlatCause}");
    }

    /// <summary>The first channel's samples set the grid, and the other channels follow it in time.</summary>
    public RowPlacement Windows(double window, double step)
    {
        var (lead, stride) = (channels[0], Lengths(step)[0]);
        var rows = NewLayout("window", Lengths(window));
        foreach (var overlap in Overlaps)
        {
            var end = lead.FirstFrom(overlap.Stretches[0], overlap.End);
            for (long place = lead.FirstFrom(overlap.Stretches[0], overlap.Start); place < end; place += stride)
            {
                rows.TryAdd(Origin(overlap, (int)place), overlap, (int)place, before: 0);
            }
        }

        rows.Finish(warnings, () => Sentence.Of(
            $"It is too short: {Overlaps.Max(overlap => overlap.Seconds):0.###} s without a gap, for a window of {window} s."));
        return rows;
    }

    /// <summary>A time in each channel's prepared samples.</summary>
    public int[] Lengths(double seconds) => [.. channels.Select(channel => (int)Math.Round(seconds * channel.Rate))];

    public RowPlacement NewLayout(string noun, int[] lengths) => new(noun, channels, lengths, table.Width)
    {
        KeepsFlat = Sets.TrueForAll(set => set.KeepsFlatRows),
        FlatCause = table.Cause(Sets.Where(set => !set.KeepsFlatRows)),
    };

    public RowOrigin Origin(Overlap overlap, int place)
    {
        var (lead, extent) = (channels[0], overlap.Stretches[0].Extent);
        return new(extent.Seconds + (place / lead.Clock), extent.SourceStart + lead.SourceOffset(place), null);
    }

    /// <summary>A sentence if a row with so many samples in each channel is too short for the set.</summary>
    public string? TooShort(IntervalFeatureSet set, int[] lengths)
    {
        foreach (var (length, channel) in lengths.Zip(channels))
        {
            if (length < set.FewestSamples(channel.Rate))
            {
                return Sentence.Of($"It is too short: {Wording.Count(length, "sample")} at {channel.Rate:G6} Hz, "
                    + $"where {set.Name} needs {set.FewestSamples(channel.Rate)}.");
            }
        }

        return null;
    }
}
