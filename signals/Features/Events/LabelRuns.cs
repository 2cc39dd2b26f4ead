using System.Globalization;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Events;

/// <summary>Reads a channel of labels as events: each run of one value. A pause or a long gap ends a run.</summary>
internal static class LabelRuns
{
    private const int MostRuns = 1 << 20;
    private const int Chunk = 2048;

    /// <exception cref="UnusableSignalException">The channel has no rate, or changes far too often.</exception>
    public static List<RecordingEvent> Of(Channel channel)
    {
        if (channel.Rate is not { } rate || !double.IsFinite(rate) || rate <= 0)
        {
            throw new UnusableSignalException("Its channel of labels states no sampling rate; give one.");
        }

        var events = new List<RecordingEvent>();
        foreach (var part in new StretchReader(channel, rate).Crop(new()))
        {
            AddRuns(channel.Samples, part, rate, events);
        }

        return events;
    }

    private static void AddRuns(Samples samples, Extent part, double rate, List<RecordingEvent> events)
    {
        using var buffer = new Scratch(Chunk);
        var (value, first, end) = (double.NaN, 0, 0);
        for (var start = 0; start < part.SourceLength; start += Chunk)
        {
            var values = buffer.Span[..Math.Min(Chunk, part.SourceLength - start)];
            samples.CopyTo(part.SourceStart + start, values);
            for (var i = 0; i < values.Length; i++)
            {
                if (double.IsNaN(values[i]))
                {
                    continue;
                }

                var at = start + i;
                if (values[i] != value || (at > end && (at - end) / rate > StretchReader.LongestFilled))
                {
                    Close(samples, part, rate, (value, first, end), events);
                    (value, first) = (values[i], at);
                }

                end = at + 1;
            }
        }

        Close(samples, part, rate, (value, first, end), events);
    }

    private static void Close(
        Samples samples, Extent part, double rate, (double Value, int First, int End) run, List<RecordingEvent> events)
    {
        if (events.Count == MostRuns)
        {
            throw new UnusableSignalException("Its channel of labels changes over a million times; it is probably a signal.");
        }

        if (run.End > run.First)
        {
            // Fewer digits than the type holds hide the rounding of a file's scaling, and adding zero turns -0 into 0.
            var label = samples.Coding.Type == SampleType.Float32
                ? ((float)run.Value + 0).ToString(CultureInfo.InvariantCulture)
                : (run.Value + 0).ToString("G15", CultureInfo.InvariantCulture);
            events.Add(new(part.Seconds + (run.First / rate), (run.End - run.First) / rate, label));
        }
    }
}
