using System.Collections.Concurrent;
using Biosweep.Signals;
using Biosweep.Signals.Beats;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Viewing;

/// <summary>A recording, raw or as one recipe prepares it, to be looked at again and again. Threads may share it.</summary>
internal sealed class SignalViewer(Recording recording, SignalRecipe? recipe)
{
    private readonly ConcurrentDictionary<int, ChannelView> _views = [];
    private readonly ConcurrentDictionary<string, IReadOnlyList<Annotation>> _detected = [];

    public Recording Recording => recording;

    public IReadOnlyList<string> Names { get; } =
        [.. recording.Channels.Select((channel, i) => channel.Name ?? Sentence.Of($"Channel {i + 1}"))];

    /// <summary>What is done to the samples, in a few words.</summary>
    public string Preparation => string.Join("; ", new[]
    {
        recipe?.Band is var (low, high) ? Sentence.Of($"{(recipe.Causal ? "causal " : "")}band-pass from {low} to {high} Hz")
            : null,
        recipe?.Notch is { } notch ? Sentence.Of($"notch at {notch} Hz") : null,
        recipe?.Resample is { } rate ? Sentence.Of($"resampled to {rate} Hz") : null,
        recipe is { Start: > 0 } or { Duration: not null } ? "cropped" : null,
    }.OfType<string>().DefaultIfEmpty("no filter"));

    /// <summary>Its length, pauses included.</summary>
    public double Seconds { get; } = recording.Channels.Select(EndOf).DefaultIfEmpty().Max();

    public IReadOnlyList<Annotation> AnnotatedBeats { get; } = [.. (recording.Annotations ?? []).Where(one => one.IsBeat)];

    /// <summary>About the memory that it may come to hold: stored samples or their last chunks, extremes and beats.</summary>
    public long Bytes => recording.Channels.Sum(channel =>
        Math.Min(channel.Samples.StoredBytes, channel.Samples is FetchedSamples ? 3 << 20 : long.MaxValue)
        + (2L * sizeof(double) * channel.Samples.Length / ChannelView.Block)) + (64L * AnnotatedBeats.Count);

    /// <exception cref="StoreException">It is gone from the store, or damaged.</exception>
    public static async Task<SignalViewer> OpenAsync(IStore store, PinnedRecording recording, SignalRecipe? recipe) =>
        new(await StoredRecording.LoadAsync(store, recording.Key, recording.Bytes, CancellationToken.None), recipe);

    /// <summary>The channels of these indexes between two times.</summary>
    public Task<Lane[]> LanesAsync(IEnumerable<int> channels, double from, double to, int columns) =>
        Task.WhenAll(channels.Select(channel => Task.Run(() => LaneOf(channel, from, to, columns))));

    /// <summary>The beats that the detector finds in these channels together.</summary>
    public IReadOnlyList<Annotation> DetectBeats(IReadOnlyList<int> channels) => _detected.GetOrAdd(
        string.Join(' ', channels),
        _ => RecordingBeats.Detect([.. channels.Select(i => recording.Channels[i])], recipe ?? new()).Beats);

    /// <summary>The events that a study cuts its rows from, in order of time.</summary>
    public List<RecordingEvent> EventsBy(EventRule? rule) => rule is null ? []
        : LabelledEvents.Of(recording, rule).ConvertAll(one => new RecordingEvent(one.Start, one.End - one.Start, one.Label));

    private static double EndOf(Channel channel) =>
        channel.Rate is { } rate && new StretchReader(channel, rate).Crop(new()) is [.., var last]
            ? last.Seconds + (last.SourceLength / rate)
            : 0;

    private Lane LaneOf(int index, double from, double to, int columns)
    {
        var unit = Units.Normalise(recording.Channels[index].Unit).Unit;
        try
        {
            var view = _views.GetOrAdd(index, _ => new(recording.Channels[index], recipe));
            return new(Names[index], unit, view.Rate, view.Between(from, to, columns));
        }
        catch (UnusableSignalException fault)
        {
            return new(Names[index], unit, recording.Channels[index].Rate, []) { Fault = fault.Message };
        }
    }
}

/// <summary>One channel of a view.</summary>
internal sealed record Lane(string Name, string? Unit, double? Rate, IReadOnlyList<Trace> Traces)
{
    /// <summary>Why it cannot be shown.</summary>
    public string? Fault { get; init; }
}
