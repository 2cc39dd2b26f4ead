using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Acq;

/// <summary>BIOPAC's AcqKnowledge: headers, samples, markers and a journal, which is never read.</summary>
internal sealed class AcqFormat() : RecordingFormat("acq", "BIOPAC AcqKnowledge")
{
    // The revisions that lengthened a marker.
    private const int Version35 = 36, Version43 = 121, Version44 = 128;

    public override bool Recognises(SourceFile file) => AcqHeader.OrderOf(file) is not null;

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var order = AcqHeader.OrderOf(file)!.Value;
        var reader = FieldReader.Whole(file, "its channels", order);
        var header = AcqHeader.Read(reader, order);
        var channels = header.Channels;
        file.CheckSize(channels.Length, channels.Max(channel => channel.Count), channels.Sum(channel => (double)channel.Count));

        // A compressed file has its markers first, and its samples are little-endian whatever the rest is.
        var bytes = header.IsCompressed
            ? AcqSamples.Inflate(file, reader.At(reader.Position), channels, order)
            : AcqSamples.Deinterleave(reader, channels);
        var bigEndian = order.BigEndian && !header.IsCompressed;
        var (events, appends, warnings) = (new EventList(file), new List<double>(), new List<string>());
        try
        {
            ReadMarkers(reader, header, events, appends);
        }
        catch (RecordingFormatException)
        {
            warnings.Add("Its markers are cut short or damaged, so some events may be missing.");
        }

        return new([.. channels.Zip(bytes, ChannelOf)]) { Events = events.ToArray(), Warnings = warnings };

        Channel ChannelOf(AcqChannel channel, byte[] stored)
        {
            var codec = channel.IsReal ? Codecs.Float(8, bigEndian) : Codecs.Signed(2, bigEndian);
            var numbers = codec!.Read(file.Spill, new MemoryStream(stored).ReadExactly, channel.Count);
            var samples = channel.IsReal ? numbers.ToSamples() : numbers.Scaled(file, channel.Scale, channel.Offset);
            var rate = header.Rate / channel.Divider;
            return new(channel.Name, channel.Unit, rate, samples)
            {
                Discontinuities = Stretches.CutAt(appends.Select(tick => tick / channel.Divider), rate, channel.Count),
            };
        }
    }

    /// <summary><paramref name="appends"/> gains the ticks at which recording was started again.</summary>
    private static void ReadMarkers(FieldReader reader, AcqHeader header, EventList events, List<double> appends)
    {
        var hasTypes = header.Revision >= AcqHeader.Version4;
        var added = header.Revision >= Version44 ? 16 : header.Revision >= Version43 ? 8 : 0;
        var count = reader.Skip(4).Int32() - (hasTypes ? 1L : 0);
        reader.Skip(hasTypes ? 17 + added : 0);
        for (var i = 0; i < count; i++)
        {
            var tick = reader.UInt32();
            var type = hasTypes ? reader.Skip(6).Text(4) : null;
            reader.Skip(hasTypes ? added : header.Revision >= Version35 ? 6 : 4);
            var text = reader.Text(reader.UInt16() + (hasTypes ? 0 : 1));
            if (events.Add(tick / header.Rate, null, text ?? type) && type == "apnd" && appends.Count < Limits.Segments)
            {
                appends.Add(tick);
            }
        }
    }
}
