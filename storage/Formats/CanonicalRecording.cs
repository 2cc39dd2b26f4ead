using System.IO.Hashing;
using Biosweep.Signals;

namespace Biosweep.Storage.Formats;

/// <summary>
/// A recording as it leaves its site: the exact samples, the channels' names, units and rates, discontinuities, and the beats'
/// labels and times. No other text of the file is kept, since it can name the patient.
/// </summary>
/// <remarks>
/// It is an envelope of format 1, whose SHA-256 names the recording for ever. That may be too long for memory, so it is held as
/// parts: an outline, which is the envelope with the samples left out, and each channel's samples.
/// </remarks>
internal sealed class CanonicalRecording
{
    private const int BeatBytes = sizeof(double) + sizeof(int), BlockBytes = 64 << 10;

    // Each channel's samples, and the place in the outline where they belong.
    private readonly List<(int Place, Samples Samples)> _channels = [];

    public CanonicalRecording(Recording recording)
    {
        var beats = new List<Annotation>();
        foreach (var annotation in recording.Annotations ?? [])
        {
            if (annotation.IsBeat)
            {
                beats.Add(annotation);
            }
        }

        var envelope = new BinaryEnvelopeWriter((BeatBytes + 1L) * beats.Count);
        envelope.WriteList(recording.Channels, channel => Write(envelope, channel));
        envelope.Write(beats.Count);
        foreach (var beat in beats)
        {
            envelope.Write(beat.Seconds);
            envelope.WriteText(beat.Label);
        }

        Outline = envelope.Seal();
        PartBytes = [Outline.Length, .. _channels.Select(channel => channel.Samples.StoredBytes)];
        Length = PartBytes.Sum();
    }

    public ReadOnlyMemory<byte> Outline { get; }

    /// <summary>The sizes of the outline and of each channel's samples.</summary>
    public IReadOnlyList<long> PartBytes { get; }

    public long Length { get; }

    public static Recording Decode(string key, ReadOnlyMemory<byte> bytes)
    {
        var envelope = new BinaryEnvelopeReader(key, bytes);
        return Decode(envelope, coding => Samples.FromStored(envelope.ReadBytes(), coding));
    }

    /// <summary>The recording of an outline. <paramref name="nextSamples"/> gives each channel's samples in turn.</summary>
    public static Recording DecodeOutline(string key, ReadOnlyMemory<byte> outline, Func<SampleCoding, Samples> nextSamples)
    {
        var envelope = new BinaryEnvelopeReader(key, outline);
        return Decode(envelope, coding => nextSamples(coding) is var samples && envelope.Read<int>() == SizeOf(samples)
            ? samples
            : throw envelope.Damaged("has a channel of the wrong length"));
    }

    /// <summary>Gives all its bytes in order, each piece with its part. A channel's come in blocks of this size.</summary>
    public void Write(int blockBytes, Action<int, ReadOnlySpan<byte>> write)
    {
        using var room = new RentedBytes(blockBytes);
        var (checksum, done) = (new XxHash3(), 0);
        for (var part = 1; part < PartBytes.Count; part++)
        {
            Add(0, Outline.Span[done..(done = _channels[part - 1].Place)]);
            for (var start = 0L; start < PartBytes[part]; start += blockBytes)
            {
                var block = room.Memory.Span[..(int)Math.Min(blockBytes, PartBytes[part] - start)];
                CopyPart(part, start, block);
                Add(part, block);
            }
        }

        Add(0, Outline.Span[done..^sizeof(ulong)]);
        write(0, BitConverter.GetBytes(checksum.GetCurrentHashAsUInt64()));

        void Add(int part, ReadOnlySpan<byte> bytes)
        {
            checksum.Append(bytes);
            write(part, bytes);
        }
    }

    /// <summary>Fills room of its length, and gives that back.</summary>
    public Memory<byte> CopyTo(Memory<byte> room)
    {
        var rest = room;
        Write(BlockBytes, (_, bytes) =>
        {
            bytes.CopyTo(rest.Span);
            rest = rest[bytes.Length..];
        });
        return room;
    }

    public void CopyPart(int part, long start, Span<byte> bytes)
    {
        if (part == 0)
        {
            Outline.Span.Slice((int)start, bytes.Length).CopyTo(bytes);
            return;
        }

        var samples = _channels[part - 1].Samples;
        samples.CopyStored((int)(start / samples.Coding.BytesEach), bytes);
    }

    // Format 1 has no channel of more than 2 GB, so the negative numbers are free to count the samples of one.
    private static int SizeOf(Samples samples) =>
        samples.StoredBytes <= int.MaxValue ? (int)samples.StoredBytes : -samples.Length;

    private static Recording Decode(BinaryEnvelopeReader envelope, Func<SampleCoding, Samples> readSamples)
    {
        var channels = envelope.ReadList(() => ReadChannel(envelope, readSamples));
        var beats = new Annotation[envelope.ReadCount(BeatBytes)];
        for (var i = 0; i < beats.Length; i++)
        {
            beats[i] = new(envelope.Read<double>(), envelope.ReadText() ?? "", IsBeat: true);
            if (!double.IsFinite(beats[i].Seconds) || (i > 0 && beats[i].Seconds < beats[i - 1].Seconds))
            {
                throw envelope.Damaged("has beats out of order");
            }
        }

        return new(channels) { Annotations = beats.Length > 0 ? beats : null };
    }

    private void Write(BinaryEnvelopeWriter envelope, Channel channel)
    {
        var coding = channel.Samples.Coding;
        envelope.WriteText(channel.Name);
        envelope.WriteText(channel.Unit);
        envelope.Write(channel.Rate ?? 0);
        envelope.Write((byte)coding.Type);
        envelope.Write(coding.Gain);
        envelope.Write(coding.Baseline);
        envelope.Write(coding.Missing ?? long.MaxValue);
        envelope.Write(SizeOf(channel.Samples));
        _channels.Add((envelope.Length, channel.Samples));
        envelope.Write(channel.Discontinuities.Count);
        foreach (var jump in channel.Discontinuities)
        {
            envelope.Write(jump.Sample);
            envelope.Write(jump.Seconds);
        }
    }

    private static Channel ReadChannel(BinaryEnvelopeReader envelope, Func<SampleCoding, Samples> readSamples)
    {
        var (name, unit, rate) = (envelope.ReadText(), envelope.ReadText(), envelope.Read<double>());
        var type = (SampleType)envelope.Read<byte>();
        var (gain, baseline, missing) = (envelope.Read<double>(), envelope.Read<double>(), envelope.Read<long>());
        if (type is < SampleType.Int16 or > SampleType.Float64 || !double.IsFinite(rate) || rate < 0)
        {
            throw envelope.Damaged("has a channel with an impossible rate or type");
        }

        var coding = new SampleCoding(type, gain, baseline, missing == long.MaxValue ? null : (int)missing);
        var samples = readSamples(coding);
        var jumps = new Discontinuity[envelope.ReadCount(sizeof(int) + sizeof(double))];
        for (var i = 0; i < jumps.Length; i++)
        {
            jumps[i] = new(envelope.Read<int>(), envelope.Read<double>());
            var earliest = i > 0 ? jumps[i - 1].Sample : 0;
            if (jumps[i].Sample < earliest || jumps[i].Sample > samples.Length || !double.IsFinite(jumps[i].Seconds))
            {
                throw envelope.Damaged("has a discontinuity outside its samples");
            }
        }

        return new(name, unit, rate > 0 ? rate : null, samples) { Discontinuities = jumps };
    }
}
