using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;

namespace Biosweep.Application.Agent.Policy;

/// <summary>
/// How much a set of recipes tells of a recording, on its most exposed channel. Rows that are harmless alone give samples back
/// when they are subtracted: two windows that differ by one sample differ by that sample. What is asked twice counts once.
/// </summary>
/// <param name="Preparations">The ways in which a recording is cropped, filtered and cut into rows, over all studies.</param>
/// <param name="CutsPerSecond">
/// The places where rows begin or end, counted anew for each crop and filter, over all studies.
/// </param>
/// <param name="ValuesPerSample">The features sent for each sample of a channel, over all studies.</param>
internal sealed record Disclosure(int Preparations, double CutsPerSecond, double ValuesPerSample)
{
    private const double BeatsPerSecond = 1;

    public static Disclosure Of(IEnumerable<FeatureRecipe> recipes, SiteRecording recording)
    {
        var byChannel = recipes.SelectMany(recipe => UsesOf(recipe, recording)).ToLookup(use => use.Channel);
        return new(
            byChannel.SelectMany(uses => uses).DistinctBy(use => use.Preparation).Count(),
            byChannel.Select(uses => uses.GroupBy(use => use.Preparation.Filtering).Sum(CutsOf)).DefaultIfEmpty().Max(),
            byChannel.Select(uses => ValuesOf(uses, recording.Channels[uses.Key].Rate!.Value)).DefaultIfEmpty().Max());
    }

    private static IEnumerable<Use> UsesOf(FeatureRecipe recipe, SiteRecording recording)
    {
        var channels = recipe.Channels.Select(recording.IndexOf).OfType<int>().ToList();
        if (channels.Count < recipe.Channels.Count)
        {
            return [];
        }

        // A site that allows a set of samples has chosen to give the waveform, so those values do not count.
        var names = channels.ConvertAll(channel => Sentence.Of($"{channel}"));
        var columns = recipe.Sets.Select(name => FeatureSets.Find(name)!).Where(set => !set.Source.HoldsSamples)
            .SelectMany(set => set.Columns(names, recipe.Beats))
            .SelectMany(column => column.Channels, (column, own) => (Own: own, Column: column))
            .ToLookup(one => channels[one.Own], one => one.Column.Channels.Count == 1
                ? (one.Column.Feature, 1.0)
                : ($"{one.Column.Name} of {string.Join(' ', names)}", 1.0 / one.Column.Channels.Count));
        var preparation = new Preparation(
            recipe.Signal, recipe.Beats, recipe.DetectBeats, recipe.Events is not null, recipe.Events?.Channel,
            recipe.Events?.Trim ?? 0);
        return
            from channel in channels.Distinct()
            let outline = recording.Channels[channel]
            let rate = recipe.Signal.Resample ?? outline.Rate!.Value
            let seconds = SiteRecording.SecondsOf(recipe, outline)
            let rows = recipe switch
            {
                { Beats: not null } => BeatsPerSecond,
                { Signal.Window: not null } => rate / preparation.Stride(rate),
                _ => seconds > 0 ? (recipe.Events is { } rule ? recording.CountEvents(rule) : 1) / seconds : 0,
            }
            select new Use(channel, preparation, rate, rows, columns[channel]);
    }

    /// <summary>The starts of windows recur with their stride, and so do their ends. Places that coincide count once.</summary>
    private static double CutsOf(IEnumerable<Use> alike)
    {
        var uses = alike.DistinctBy(use => use.Preparation).ToList();
        var series = (
            from use in uses
            where use.Preparation.Signal.Window is not null
            let stride = use.Preparation.Stride(use.Rate)
            let start = Math.Round(use.Preparation.Trim * use.Rate)
            from first in new[] { start, start + Math.Round(use.Preparation.Signal.Window!.Value * use.Rate) }
            select (Stride: stride, First: first % stride)).Distinct().ToList();
        var finest = series.Where(one => !series.Exists(
            other => other != one && one.Stride % other.Stride == 0 && one.First % other.Stride == other.First));
        return finest.Sum(one => uses[0].Rate / one.Stride)
            + uses.Where(use => use.Preparation.Signal.Window is null).Sum(use => 2 * use.RowsPerSecond);
    }

    /// <summary>Resampling to a lower rate leaves fewer samples to solve for, and a higher rate adds none.</summary>
    private static double ValuesOf(IEnumerable<Use> uses, double rate) => uses.GroupBy(use => use.Preparation).Sum(alike =>
        alike.SelectMany(use => use.Columns).Distinct().Sum(column => column.Share)
        * alike.First().RowsPerSecond / Math.Min(rate, alike.First().Rate));

    /// <summary>All of a recipe that decides which samples a row has.</summary>
    private sealed record Preparation(
        SignalRecipe Signal, BeatWindow? Beats, bool DetectBeats, bool HasEvents, ChannelChoice? Labels, double Trim)
    {
        public Preparation Filtering => this with { Signal = Signal with { Window = null, Step = null }, Trim = 0 };

        public double Stride(double rate) => Math.Max(1, Math.Round((Signal.Step ?? Signal.Window!.Value) * rate));
    }

    /// <summary>What a recipe takes of one channel. A column that draws on several channels counts for each in part.</summary>
    private sealed record Use(
        int Channel, Preparation Preparation, double Rate, double RowsPerSecond,
        IEnumerable<(string Name, double Share)> Columns);
}
