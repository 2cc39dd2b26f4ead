using Biosweep.Application.Uploading;
using Biosweep.Signals;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Contributing;

/// <summary>What a manifest's file holds, with a part of each channel to draw.</summary>
/// <param name="Entry">Its channels, beats and events, or why it cannot be read.</param>
/// <param name="Warnings">What is doubtful about it.</param>
/// <param name="Traces">One for each of the first channels.</param>
internal sealed record FilePreview(DatasetEntry Entry, IReadOnlyList<Notice> Warnings, IReadOnlyList<ChannelTrace> Traces)
{
    private const int MostChannels = 16;
    private const int Slices = 800;

    /// <summary>A channel with no rate is drawn as if it had this one.</summary>
    public const double AssumedRate = 1000;

    /// <param name="row">The file.</param>
    /// <param name="start">Seconds from its first sample, pauses not counted.</param>
    /// <param name="seconds">How much to draw.</param>
    public static FilePreview Of(ManifestRow row, double start, double seconds)
    {
        using var local = LocalRecording.Read(row);
        return local.Recording is not { } recording ? new(local.Entry, [], []) : new(
            local.Entry,
            [.. UploadPlanner.WarningsOf(local)],
            [.. recording.Channels.Take(MostChannels).Select(channel => TraceOf(channel, start, seconds))]);
    }

    private static ChannelTrace TraceOf(Channel channel, double start, double seconds)
    {
        var (rate, length) = (channel.Rate ?? AssumedRate, channel.Samples.Length);
        var first = (int)Math.Clamp(start * rate, 0, length);
        var count = (long)Math.Clamp(seconds * rate, 0, length - first);
        var (ranges, buffer) = (new ValueRange?[Math.Min(Slices, count)], new double[4096]);
        for (var slice = 0; slice < ranges.Length; slice++)
        {
            var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
            var end = first + ((slice + 1) * count / ranges.Length);
            for (var at = first + (slice * count / ranges.Length); at < end; at += buffer.Length)
            {
                var block = buffer.AsSpan(0, (int)Math.Min(buffer.Length, end - at));
                channel.Samples.CopyTo((int)at, block);
                foreach (var value in block)
                {
                    (least, greatest) = double.IsFinite(value) ? (Math.Min(least, value), Math.Max(greatest, value))
                        : (least, greatest);
                }
            }

            ranges[slice] = least <= greatest ? new(least, greatest) : null;
        }

        return new(first / rate, count / rate, ranges);
    }
}

/// <summary>
/// The extremes of each of some equal slices of a channel, which lose no spike; null where a slice has no value.
/// </summary>
internal sealed record ChannelTrace(double Start, double Seconds, IReadOnlyList<ValueRange?> Slices);

internal readonly record struct ValueRange(double Least, double Greatest);
