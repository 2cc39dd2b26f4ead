using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Tests.Support;

namespace Biosweep.Benchmarks.Memory;

/// <summary>Writes long synthetic recordings of 16-bit counts, a second at a time.</summary>
internal static class LongFiles
{
    private const int EmgRate = 2000, EcgRate = 360, CountsInMillivolt = 1000;

    /// <summary>Noise like surface EMG at 2 kHz, in the format of the extension: edf, hea, wav or csv.</summary>
    public static void WriteEmg(string path, int channels, int seconds, int seed)
    {
        var random = new Random(seed);
        var second = new short[channels * EmgRate];
        using var file = new BinaryWriter(File.Create(Path.GetExtension(path) == ".hea" ? DataOf(path) : path));
        switch (Path.GetExtension(path))
        {
            case ".edf":
                file.Write(Encoding.ASCII.GetBytes(EdfHeader(channels, seconds)));
                break;
            case ".wav":
                WriteWavHeader(file, channels, 2L * second.Length * seconds);
                break;
            case ".hea":
                WriteWfdbHeader(path, channels, EmgRate, seconds);
                break;
        }

        for (var done = 0; done < seconds; done++)
        {
            random.NextBytes(MemoryMarshal.AsBytes(second.AsSpan()));
            foreach (ref var count in second.AsSpan())
            {
                count = (short)(((sbyte)count + (count >> 8)) * seed);
            }

            file.Write(Path.GetExtension(path) == ".csv" ? Rows(second, done) : MemoryMarshal.AsBytes(second.AsSpan()));
        }
    }

    /// <summary>Two leads of annotated ECG at 360 Hz as WFDB: one simulated minute after another.</summary>
    public static void WriteHolter(string path, int hours, int seed)
    {
        var (random, marks) = (new Random(seed), new List<WfdbMark>());
        var minute = EcgSimulator.Simulate(EcgRate, 60, seed);
        var lead = minute.Channels[0].Samples.ToArray();
        var counts = new short[2 * lead.Length];
        using var file = File.Create(DataOf(path));
        for (var done = 0; done < 60 * hours; done++)
        {
            for (var i = 0; i < counts.Length; i++)
            {
                counts[i] = (short)((lead[i / 2] * CountsInMillivolt / (1 + (i % 2))) + random.Next(-15, 16));
            }

            file.Write(MemoryMarshal.AsBytes(counts.AsSpan()));
            marks.AddRange(minute.Annotations!.Select(beat => new WfdbMark((60 * done) + beat.Seconds, beat.Label)));
        }

        WriteWfdbHeader(path, 2, EcgRate, 3600 * hours);
        File.WriteAllBytes(Path.ChangeExtension(path, "atr"), new WfdbAnnotationWriter(EcgRate).Encode(marks));
    }

    private static string DataOf(string header) => Path.ChangeExtension(header, "dat");

    private static byte[] Rows(short[] counts, int second) => Encoding.ASCII.GetBytes(string.Concat(
        counts.Chunk(counts.Length / EmgRate).Select((row, i) =>
            string.Create(CultureInfo.InvariantCulture, $"{second + ((double)i / EmgRate):F4},{string.Join(',', row)}\n"))));

    private static void WriteWfdbHeader(string path, int channels, int rate, int seconds)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        var signals = Enumerable.Range(1, channels).Select(i => $"{name}.dat 16 {CountsInMillivolt}/mV 16 0 0 0 0 ch{i}");
        File.WriteAllLines(path, [$"{name} {channels} {rate} {(long)rate * seconds}", .. signals]);
    }

    private static string EdfHeader(int channels, int seconds)
    {
        (string Text, int Width)[] fields =
            [("", 80), ("mV", 8), ("-32", 8), ("32", 8), ("-32000", 8), ("32000", 8), ("", 80), ($"{EmgRate}", 8), ("", 32)];
        return $"{0,-168}01.01.2600.00.00{256 * (channels + 1),-52}{seconds,-8}{1,-8}{channels,-4}"
            + string.Concat(Enumerable.Range(1, channels).Select(i => $"ch{i,-14}"))
            + string.Concat(fields.SelectMany(field => Enumerable.Repeat(field.Text.PadRight(field.Width), channels)));
    }

    private static void WriteWavHeader(BinaryWriter file, int channels, long bytes)
    {
        file.Write("RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0"u8);
        file.Write((short)channels);
        file.Write(EmgRate);
        file.Write(2 * channels * EmgRate);
        file.Write((short)(2 * channels));
        file.Write("\x10\0data"u8);
        file.Write((uint)bytes);
    }
}
