using System.Numerics;
using System.Numerics.Tensors;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>Reads the signals that share one file, in which they take turns frame by frame.</summary>
internal static class WfdbSignalFile
{
    private const int Block = 4096;

    /// <summary>The whole frames in the file.</summary>
    public static long Frames(SourceFile file, IReadOnlyList<WfdbSignal> signals)
    {
        var first = signals[0];
        if (signals.FirstOrDefault(signal => signal.Format != first.Format) is { } other)
        {
            throw file.Error($"Line {other.Line} gives it another sample format; one file can have only one.");
        }

        if (FlacDecoder.Stores(first.Format))
        {
            // Here the offset counts samples, and each signal is a channel of the stream.
            var (channels, depth, length) = FlacDecoder.Describe(file);
            return channels == signals.Count && depth <= first.Format % 100 && signals.All(signal => signal.Width == first.Width)
                ? Math.Max(0, length - first.Offset) / first.Width
                : throw file.Error(
                    $"It has {channels} FLAC channels of {depth} bits and one rate, which is not what the header says.");
        }

        var numbers = CodingOf(file, first).Codec.NumbersIn(Math.Max(0, file.Length - first.Offset));
        return numbers / signals.Sum(signal => (long)signal.Width);
    }

    /// <summary>
    /// Each signal's samples in the first <paramref name="frames"/> frames. Skew, or a short file, leaves fewer.
    /// </summary>
    public static Samples[] Read(
        SourceFile file, IReadOnlyList<WfdbSignal> signals, int frames, bool verify, List<string> warnings)
    {
        var stored = Math.Min(Frames(file, signals), (long)frames + signals.Max(signal => signal.Skew));
        int[] widths = [.. signals.Select(signal => signal.Width)];
        file.CheckSize(widths.Length, (double)stored * widths.Max(), stored * widths.Sum(width => (double)width));

        var (columns, missing) = Decode(file, signals[0], (int)stored, widths);
        var samples = new Samples[columns.Length];
        for (var i = 0; i < samples.Length; i++)
        {
            var signal = signals[i];
            var counts = signal.Format == WfdbCoding.Differences
                ? Accumulate(file, columns[i], signal.Initial)
                : columns[i];

            // Writers that compute no checksum write 0.
            if (verify && stored >= frames && signal.Checksum is { } checksum and not 0 && signal.Skew == 0 &&
                Checksum(counts, frames * signal.Width) != (short)checksum)
            {
                warnings.Add(Sentence.Of(
                    $"The samples of the signal on line {signal.Line} do not match its checksum. The file may be damaged."));
            }

            var skipped = (int)Math.Min(signal.Skew, stored);
            var kept = (int)Math.Min(frames, stored - skipped);
            samples[i] = counts.ToSamples(signal.Gain, signal.Baseline, missing, skipped * signal.Width, kept * signal.Width);
        }

        return samples;
    }

    private static (Numbers[] Columns, int? Missing) Decode(SourceFile file, WfdbSignal first, int frames, int[] widths)
    {
        if (FlacDecoder.Stores(first.Format))
        {
            return (FlacDecoder.Read(file, first.Offset, frames * first.Width), -1 << ((first.Format % 100) - 1));
        }

        var (codec, missing) = CodingOf(file, first);
        return codec.GroupNumbers == 1 || widths.Sum(width => (long)width) <= NumberCodec.WidestFrame
            ? (codec.Split(file.Spill, file.From(first.Offset, "the samples"), frames, widths), missing)
            : throw file.Error($"Its frames have more samples than the limit of {NumberCodec.WidestFrame:N0}.");
    }

    private static WfdbCoding CodingOf(SourceFile file, WfdbSignal signal) =>
        WfdbCoding.Find(signal.Format) ?? throw file.Error($"WFDB has no sample format {signal.Format}.");

    private static Numbers Accumulate(SourceFile file, Numbers differences, long initial)
    {
        var writer = new NumberWriter<int>(file.Spill, differences.Length);
        Span<short> block = stackalloc short[Block];
        for (var start = 0; start < differences.Length; start += Block)
        {
            var counts = writer.Next(Math.Min(Block, differences.Length - start));
            differences.CopyTo(start, block[..counts.Length]);
            for (var i = 0; i < counts.Length; i++)
            {
                counts[i] = (int)(initial += block[i]);
            }
        }

        return writer.Finish();
    }

    private static short Checksum(Numbers counts, int count) =>
        counts.Type == SampleType.Int16 ? Sum<short>(counts, count) : (short)Sum<int>(counts, count);

    // Whole numbers wrap around alike in any order, so this sum does not depend on the vector width.
    private static T Sum<T>(Numbers counts, int count)
        where T : unmanaged, IBinaryInteger<T>
    {
        var sum = T.Zero;
        Span<T> block = stackalloc T[Block];
        for (var start = 0; start < count; start += Block)
        {
            var numbers = block[..Math.Min(Block, count - start)];
            counts.CopyTo(start, numbers);
            sum += TensorPrimitives.Sum<T>(numbers);
        }

        return sum;
    }
}
