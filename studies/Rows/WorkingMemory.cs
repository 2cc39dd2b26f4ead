using Biosweep.Signals;
using Biosweep.Signals.Beats;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Studies.Datasets;

namespace Biosweep.Studies.Rows;

/// <summary>Estimates the most memory that <see cref="RowExtraction"/> takes for a recording, without reading a sample.</summary>
internal static class WorkingMemory
{
    private const double BeatsInSecond = 1.5;

    // In doubles, as everything here is counted: a row's origin, place and class, and a beat's series while context is computed.
    private const int ForRow = 16, ForBeatSeries = 48;

    // The detector's candidates and weights for a second of a lead, while the leads are joined.
    private const int ForSecondOfLead = 40;

    public static long Of(Recording recording, RowRecipe recipe) => Of(
        [.. recording.Channels.Select(own => new ChannelOutline(own.Name, own.Unit, own.Rate, own.Samples.Length))],
        isAnnotated: recording.Annotations is [_, ..],
        recipe);

    /// <summary>In bytes, with the rows' values. It is 0 for a recording that will be refused for its channels.</summary>
    /// <param name="channels">All the recording's.</param>
    /// <param name="isAnnotated">Whether it has beat annotations.</param>
    /// <param name="recipe">What is asked of it.</param>
    public static long Of(IReadOnlyList<ChannelOutline> channels, bool isAnnotated, RowRecipe recipe)
    {
        var (features, signal) = (recipe.Features, recipe.Features.Signal);
        if (Chosen(channels, features) is not [{ Rate: > 0 and var rate } lead, ..] chosen)
        {
            return 0;
        }

        var seconds = Math.Clamp((lead.Samples / rate) - signal.Start, 0, signal.Duration ?? double.MaxValue);
        var (samples, preparedRate) = (seconds * rate, signal.Resample ?? rate);
        FeatureSet[] sets = [.. features.Sets.Select(name => FeatureSets.Find(name)!.Source).Distinct()];
        var rows = features.Beats is not null ? BeatsInSecond * seconds
            : signal.Window is { } window ? seconds / (signal.Step ?? window)
            : features.Events?.Listed?.Count ?? 1;
        var kept = Math.Min(rows, (double)(recipe.First ?? recipe.PerClass ?? int.MaxValue) * (recipe.Symbols?.Count ?? 1));

        var page = Math.Min(samples, FilterChain.LongestWhole);
        var pages = Math.Min(chosen.Count * page * preparedRate / rate, PageBuffer.SharedRoom) + page;
        var table = sets.Sum(set => set.Width(chosen.Count, features.Beats) * (set is BeatWindowSet ? kept : rows));
        var rowSamples = Math.Min(signal.Window ?? seconds, seconds) * preparedRate;
        var work = sets.Max(set => set switch
        {
            BeatSeriesSet => rows * ForBeatSeries,
            BeatWindowSet or StripFeatureSet => 0,
            SegmentFeatureSet => 4 * rowSamples,
            _ => 40 * chosen.Count * rowSamples,
        });
        var detects = (features.DetectBeats || !isAnnotated) && sets.Any(set => set.NeedsBeats || set.DescribesStrips);
        var detection = (4 * Math.Min(samples, RawLead.LongestSection(rate))) + (chosen.Count * seconds * ForSecondOfLead);
        return (long)(sizeof(double) * (pages + table + (rows * ForRow) + Math.Max(work, detects ? detection : 0)));
    }

    private static List<ChannelOutline> Chosen(IReadOnlyList<ChannelOutline> channels, FeatureRecipe recipe)
    {
        try
        {
            string?[] names = [.. channels.Select(channel => channel.Name)];
            return [.. recipe.Channels.Select(choice => channels[choice.IndexIn(names)])];
        }
        catch (UnusableSignalException)
        {
            return [];
        }
    }
}
