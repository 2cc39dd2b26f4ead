using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Xml;

namespace Biosweep.Signals.Formats.Xdf;

/// <summary>Lab Streaming Layer's files: the chunks of several streams, in the order in which they arrived.</summary>
internal sealed class XdfFormat() : RecordingFormat("xdf", "XDF")
{
    private const int StreamHeader = 2, SamplesChunk = 3, ClockOffset = 4;
    private const int HeadBytes = 32;

    public override bool Recognises(SourceFile file) => file.Start.StartsWith("XDF:"u8) && file.Start[4..] is [1 or 4 or 8, ..];

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        List<string> warnings = [];
        var streams = ReadChunks(file, warnings).FindAll(stream => stream.Size > 0);
        var signals = streams.FindAll(stream => stream.IsSignal);
        if (signals.Count == 0)
        {
            throw file.Error("None of its streams holds numbers at a regular rate.");
        }

        if (streams.Count(stream => !stream.IsSignal && !stream.IsMarkers) is > 0 and var irregular)
        {
            warnings.Add(Sentence.Of($"Streams of several channels with no regular rate are left out: {irregular:N0}."));
        }

        file.CheckSize(signals.Sum(s => s.Channels), signals.Max(s => s.Count), signals.Sum(s => s.Size));
        var clocks = signals.ConvertAll(stream => new XdfClock(stream.Rate));
        var read = signals.Zip(clocks, (stream, clock) => stream.ReadSignal(clock)).ToArray();
        var origin = clocks.Min(clock => clock.Start);
        List<Channel> channels = [];
        foreach (var (stream, clock, own) in signals.Zip(clocks, read))
        {
            if (Math.Abs((clock.EffectiveRate / stream.Rate) - 1) > 0.01)
            {
                warnings.Add(Sentence.Of(
                    $"The stream of channel {channels.Count + 1} states {stream.Rate:G6} Hz, which is used, " +
                    $"but its time stamps suggest {clock.EffectiveRate:G4} Hz."));
            }

            var pauses = Pauses.StartingAt(clock.Starts(origin), stream.Rate, stream.Count);
            channels.AddRange(own.Select(channel => channel with { Discontinuities = pauses }));
        }

        var events = new EventList(file);
        var seconds = clocks[signals.IndexOf(signals.MaxBy(stream => stream.Size)!)].SecondsFrom(origin);
        streams.FindAll(stream => stream.IsMarkers).ForEach(stream => stream.ReadMarkers(events, seconds));
        return new(channels) { Events = events.ToArray(), Warnings = warnings };
    }

    private static List<XdfStream> ReadChunks(SourceFile file, List<string> warnings)
    {
        var reader = new ForwardReader(file, new BufferedStream(file.Rewind(), 1 << 16), file.Length, XdfStream.Part);
        reader.Skip(4);
        OrderedDictionary<uint, XdfStream> streams = [];
        while (reader.Remaining > 0)
        {
            // A recorder that crashes leaves half a chunk, or zeros.
            var (start, size) = (reader.Position, reader.Read(1)[0]);
            if (size == 0 || size > reader.Remaining ||
                XdfStream.ReadLength(new(file, (byte[])[size, .. reader.Read(size)], XdfStream.Part)) is var length &&
                length > reader.Remaining)
            {
                warnings.Add(Sentence.Of($"The file breaks off at byte {start:N0}. The chunks before it are read."));
                break;
            }

            // Of samples, only their stream and number are wanted yet.
            var (offset, head) = (reader.Position, reader.Read(Math.Min(length, HeadBytes)));
            var isEnough = head is not [StreamHeader or ClockOffset, 0, ..] || head.Length == length;
            var chunk = new FieldReader(file, isEnough ? head : file.Read(offset, length, XdfStream.Part), XdfStream.Part);
            reader.Skip(length - head.Length);
            switch (chunk.UInt16())
            {
                case StreamHeader:
                    file.CheckSize(streams.Count + 1, 0, 0);
                    _ = streams.TryAdd(chunk.UInt32(), new(file, XmlText.Parse(file, chunk.Rest)))
                        ? 0
                        : throw chunk.Damaged("two streams have one number");
                    break;
                case SamplesChunk:
                    StreamOf(chunk).AddSamples(chunk, offset, length);
                    break;
                case ClockOffset:
                    StreamOf(chunk).AddOffset(chunk);
                    break;
            }
        }

        return [.. streams.Values];

        XdfStream StreamOf(FieldReader chunk) =>
            streams.GetValueOrDefault(chunk.UInt32()) ?? throw chunk.Damaged("a chunk belongs to no stream");
    }
}
