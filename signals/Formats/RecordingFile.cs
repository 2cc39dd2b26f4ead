using Biosweep.Signals.Formats.Annotations;

namespace Biosweep.Signals.Formats;

/// <summary>Reads recordings as devices and archives wrote them.</summary>
public static class RecordingFile
{
    // People round rates: 1926 Hz for a sensor's 1925.926.
    private const double RateTolerance = 1e-3;

    /// <summary>Reads a recording, telling its format from its content.</summary>
    /// <param name="path">The file; for a WFDB record, its header.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <returns>At least one channel, and at least one sample.</returns>
    /// <exception cref="RecordingFormatException">The file is absent, damaged, ambiguous, unknown or past a limit.</exception>
    public static Recording Read(string path, ReadOptions? options = null) => Read(path, options, out _);

    internal static Recording Read(string path, ReadOptions? options, out RecordingFormat format)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new();
        using var file = SourceFile.Open(path);
        if (options.Rate is { } rate && !Limits.IsRate(rate))
        {
            throw file.Error($"{rate} Hz cannot be its rate. Give the number of samples a second.");
        }

        format = FormatCatalogue.Identify(file) ?? throw Unknown(file);
        var recording = format.Read(file, options);
        Check(file, recording.Channels);
        recording = options.Rate is { } supplied ? WithRate(recording, supplied) : recording;
        recording = options.Annotations is { Length: > 0 } annotations && !format.ReadsAnnotations
            ? AnnotationFile.Attach(recording, file, annotations)
            : recording;
        return BidsEvents.Attach(recording, file);
    }

    // WFDB's signal and annotation files have no signature: only their names hint at what they are.
    private static RecordingFormatException Unknown(SourceFile file) =>
        Path.GetExtension(file.Path).ToUpperInvariant() is ".DAT" or ".ATR" || AnnotationFile.Beside(file.Path, "hea") is not null
            ? file.Error("It looks like a part of a WFDB record, which only its header can explain. Name the .hea file instead.")
            : file.Error($"It is in none of the formats that can be read: " +
                $"{string.Join("; ", FormatCatalogue.All.Select(f => f.Summary))}.");

    private static void Check(SourceFile file, IReadOnlyList<Channel> channels)
    {
        var (longest, all) = (0, 0L);
        for (var i = 0; i < channels.Count; i++)
        {
            longest = Math.Max(longest, channels[i].Samples.Length);
            all += channels[i].Samples.Length;
            if (channels[i].Rate is { } rate && !Limits.IsRate(rate))
            {
                throw file.Error($"It gives channel {i + 1} a rate of {rate} Hz, which cannot be right.");
            }
        }

        file.CheckSize(channels.Count, longest, all);
        if (all == 0)
        {
            throw file.Error("It holds no samples.");
        }
    }

    private static Recording WithRate(Recording recording, double rate)
    {
        var channels = recording.Channels;
        if (channels.Any(channel => channel.Rate is null))
        {
            return recording with { Channels = [.. channels.Select(channel => channel with { Rate = channel.Rate ?? rate })] };
        }

        return channels.Any(channel => Math.Abs((channel.Rate!.Value / rate) - 1) <= RateTolerance) ? recording : recording with
        {
            Warnings =
            [
                .. recording.Warnings,
                Sentence.Of($"The rate given, {rate:G6} Hz, contradicts the file's own {channels[0].Rate:G6} Hz, which is used."),
            ],
        };
    }
}
