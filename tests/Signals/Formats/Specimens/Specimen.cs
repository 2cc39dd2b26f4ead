using System.IO.Compression;
using Biosweep.Signals;
using Biosweep.Signals.Formats;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>A recording's files, of which the first is the one to name.</summary>
internal sealed record Specimen(params (string Name, byte[] Bytes)[] Files)
{
    public ReadOptions Options { get; init; } = new();

    public static Specimen[] Each(string name, params byte[][] files) =>
        Array.ConvertAll(files, bytes => new Specimen((name, bytes)));

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Optimal))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>Each file packed by itself, as <c>gzip *</c> leaves them.</summary>
    public Specimen Gzipped() => this with { Files = Array.ConvertAll(Files, file => ($"{file.Name}.gz", Gzip(file.Bytes))) };

    public string WriteTo(string folder)
    {
        Array.ForEach(Files, file => File.WriteAllBytes(Path.Combine(folder, file.Name), file.Bytes));
        return Path.Combine(folder, Files[0].Name);
    }

    /// <summary>Reads the files. Anything but a sound recording or a proper refusal (null) throws.</summary>
    public Recording? Try(string folder)
    {
        try
        {
            var recording = RecordingFile.Read(WriteTo(folder), Options);
            var times = recording.Annotations?.Select(annotation => annotation.Seconds).ToArray() ?? [];
            Require(times.All(double.IsFinite) && times.SequenceEqual(times.Order()), "annotations are in order of time");
            Require(recording.Channels.Count > 0, "there is a channel");
            Require(!recording.Warnings.Any(Planted.IsIn), "a warning quotes nothing of the patient");
            foreach (var channel in recording.Channels)
            {
                Check(channel);
            }

            return recording;
        }
        catch (RecordingFormatException refusal)
        {
            Require(refusal.Reason.EndsWith('.') || refusal.Reason.EndsWith('?'), "a reason is a sentence");
            Require(!refusal.Reason.Contains(folder, StringComparison.Ordinal), "a reason holds no path");
            Require(!Planted.IsIn(refusal.Reason), "a reason quotes nothing of the patient");
            return null;
        }
    }

    private static void Check(Channel channel)
    {
        var length = channel.Samples.Length;
        var ends = new double[Math.Min(length, 256)];
        channel.Samples.CopyTo(0, ends);
        channel.Samples.CopyTo(length - ends.Length, ends);
        Require(!ends.Any(double.IsInfinity), "no sample is infinite");

        var before = new Discontinuity(0, 0);
        foreach (var pause in channel.Discontinuities)
        {
            Require(pause.Sample > before.Sample && pause.Sample < length, "pauses lie between samples, in order");
            Require(double.IsFinite(pause.Seconds) && pause.Seconds >= before.Seconds, "time runs forwards");
            before = pause;
        }
    }

    private static void Require(bool holds, string promise)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"A promise is broken: {promise}.");
        }
    }
}
