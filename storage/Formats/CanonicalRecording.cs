using Biosweep.Signals;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>
/// A recording as it leaves its site: the exact samples, the channels' names, units and rates, discontinuities, and the beats'
/// labels and times. No other text of the file is kept, since it can name the patient.
/// </summary>
internal static class CanonicalRecording
{
    private const int BeatBytes = sizeof(double) + sizeof(int);

    /// <summary>About how many bytes <see cref="Encode"/> will need.</summary>
    public static int RoomFor(Recording recording) => (int)Math.Min(
        recording.Channels.Sum(channel => channel.Samples.Bytes.Length + 256L)
            + (BeatBytes + 4L) * (recording.Annotations?.Count ?? 0) + 64,
        Array.MaxLength);

    /// <summary>The stored bytes, which lie in <paramref name="room"/> if that is given and large enough.</summary>
    public static ReadOnlyMemory<byte> Encode(Recording recording, Memory<byte> room = default)
    {
        var beats = new List<Annotation>();
        foreach (var annotation in recording.Annotations ?? [])
        {
            if (annotation.IsBeat)
            {
                beats.Add(annotation);
            }
        }

        var envelope = room.IsEmpty ? new BinaryEnvelopeWriter(RoomFor(recording)) : new BinaryEnvelopeWriter(room);
        envelope.WriteList(recording.Channels, channel => Write(envelope, channel));
        envelope.Write(beats.Count);
        foreach (var beat in beats)
        {
            envelope.Write(beat.Seconds);
            envelope.WriteText(beat.Label);
        }

        return envelope.Seal();
    }

    /// <summary>
    /// Reads a site's recording, having checked it against the hash in its key and the size in the site's manifest.
    /// </summary>
    /// <exception cref="DamagedBlobException">It is missing, or is not that recording.</exception>
    public static Task<Recording> LoadAsync(IStore store, string key, long bytes, CancellationToken cancellation) =>
        LoadAsync(store, key, GC.AllocateUninitializedArray<byte>((int)bytes), cancellation);

    /// <summary>The same, into room of the declared size, in which the recording's samples then lie.</summary>
    public static async Task<Recording> LoadAsync(IStore store, string key, Memory<byte> room, CancellationToken cancellation)
    {
        var length = await store.ReadIntoAsync(key, room, cancellation);
        var fault = length is null ? "is missing"
            : length != room.Length ? "is not of the size that its site declared"
            : Keys.Hash(room.Span) != Keys.NameOf(key) ? "does not match its hash"
            : null;
        return fault is null ? Decode(key, room) : throw new DamagedBlobException(key, fault);
    }

    public static Recording Decode(string key, ReadOnlyMemory<byte> bytes)
    {
        var envelope = new BinaryEnvelopeReader(key, bytes);
        var channels = envelope.ReadList(() => ReadChannel(envelope));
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

    private static void Write(BinaryEnvelopeWriter envelope, Channel channel)
    {
        var coding = channel.Samples.Coding;
        envelope.WriteText(channel.Name);
        envelope.WriteText(channel.Unit);
        envelope.Write(channel.Rate ?? 0);
        envelope.Write((byte)coding.Type);
        envelope.Write(coding.Gain);
        envelope.Write(coding.Baseline);
        envelope.Write(coding.Missing ?? long.MaxValue);
        envelope.WriteArray(channel.Samples.Bytes);
        envelope.Write(channel.Discontinuities.Count);
        foreach (var jump in channel.Discontinuities)
        {
            envelope.Write(jump.Sample);
            envelope.Write(jump.Seconds);
        }
    }

    private static Channel ReadChannel(BinaryEnvelopeReader envelope)
    {
        var (name, unit, rate) = (envelope.ReadText(), envelope.ReadText(), envelope.Read<double>());
        var type = (SampleType)envelope.Read<byte>();
        var (gain, baseline, missing) = (envelope.Read<double>(), envelope.Read<double>(), envelope.Read<long>());
        if (type is < SampleType.Int16 or > SampleType.Float64 || !double.IsFinite(rate) || rate < 0)
        {
            throw envelope.Damaged("has a channel with an impossible rate or type");
        }

        var coding = new SampleCoding(type, gain, baseline, missing == long.MaxValue ? null : (int)missing);
        var samples = Samples.FromStored(envelope.ReadBytes(), coding);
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
