using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Formats;

/// <summary>Reads recordings as devices and archives wrote them.</summary>
public static class RecordingFile
{
    // People round rates: 1926 Hz for a sensor's 1925.926.
    private const double RateTolerance = 1e-3;

    /// <summary>
    /// Reads a recording, telling its format from its content. The samples of a long one go to a temporary file, which is freed
    /// when they are collected, so they take little memory and do not depend on the recording's file afterwards.
    /// </summary>
    /// <param name="path">The file; of a recording in several files, its header.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <returns>At least one channel, and at least one sample.</returns>
    /// <exception cref="RecordingFormatException">The file is absent, damaged, ambiguous, unknown or past a limit.</exception>
    /// <exception cref="IOException">The temporary file cannot be written.</exception>
    public static Recording Read(string path, ReadOptions? options = null) => Read(path, options, out _);

    internal static Recording Read(string path, ReadOptions? options, out RecordingFormat format)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new();
        var spill = new SpillFile(options.MemoryBytes, options.Borrows);
        try
        {
            using var file = SourceFile.Open(path, spill);
            (format, var recording) = file.ReadUnchanged(_ => Read(file, options));
            return spill.IsOpen ? recording with { Spill = spill } : recording;
        }
        catch (Exception error)
        {
            spill.Dispose();
            if (spill.Fault is { } fault && error != fault)
            {
                throw fault;
            }

            throw;
        }
    }

    /// <summary>
    /// The full paths of the other files that belong to a recording: its samples, segments, markers and events. They are
    /// no recordings themselves. A file that cannot be read has none.
    /// </summary>
    internal static string[] Companions(string path)
    {
        try
        {
            using var file = SourceFile.Open(path);
            var all = FormatCatalogue.Identify(file).Companions(file).Append(BidsEvents.Beside(path));
            return [.. all.OfType<string>().Select(Path.GetFullPath).Except([Path.GetFullPath(path)])];
        }
        catch (RecordingFormatException)
        {
            return [];
        }
    }

    private static (RecordingFormat, Recording) Read(SourceFile file, ReadOptions options)
    {
        if (options.Rate is { } rate && !Limits.IsRate(rate))
        {
            throw file.Error($"{rate} Hz cannot be its rate. Give the number of samples a second.");
        }

        var format = FormatCatalogue.Identify(file);
        var recording = format.Read(file, options);
        Check(file, recording.Channels);
        recording = options.Rate is { } supplied ? WithRate(recording, supplied) : recording;
        recording = options.Annotations is { Length: > 0 } annotations && !format.ReadsAnnotations
            ? AnnotationFile.Attach(recording, file, annotations)
            : recording;
        return (format, BidsEvents.Attach(recording, file));
    }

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
