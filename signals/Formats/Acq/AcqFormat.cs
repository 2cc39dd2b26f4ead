using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Acq;

/// <summary>BIOPAC's AcqKnowledge: headers, samples, markers and a journal, which is never read.</summary>
internal sealed class AcqFormat() : RecordingFormat("acq", "BIOPAC AcqKnowledge")
{
    // The revisions that lengthened a marker.
    private const int Version35 = 36, Version43 = 121, Version44 = 128;

    // Of the headers, and of the markers: enough for the most channels, or a third of a million markers.
    private const int MostFieldBytes = 16 << 20;

    public override bool Recognises(SourceFile file) => AcqHeader.OrderOf(file) is not null;

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var order = AcqHeader.OrderOf(file)!.Value;
        var reader = PartAt(0);
        var header = AcqHeader.Read(reader);
        var channels = header.Channels;
        file.CheckSize(channels.Length, channels.Max(channel => channel.Count), channels.Sum(channel => (double)channel.Count));

        // A compressed file has its markers first, and its samples are little-endian whatever the rest is.
        var columns = header.IsCompressed
            ? AcqSamples.Inflate(file, reader.Position, channels, order)
            : AcqSamples.Deinterleave(file, reader.Position, channels, order);
        var markersAt = reader.Position + (header.IsCompressed ? 0 : channels.Sum(channel => channel.Bytes));
        var (events, appends, warnings) = (new EventList(file), new List<double>(), new List<string>());
        try
        {
            ReadMarkers(PartAt(markersAt), header, events, appends);
        }
        catch (RecordingFormatException)
        {
            warnings.Add("Its markers are cut short or damaged, so some events may be missing.");
        }

        return new([.. channels.Zip(columns, ChannelOf)]) { Events = events.ToArray(), Warnings = warnings };

        FieldReader PartAt(long offset) =>
            new(file, file.Read(offset, Math.Min(MostFieldBytes, file.Length - offset), AcqSamples.Part), AcqSamples.Part, order);

        Channel ChannelOf(AcqChannel channel, Numbers numbers)
        {
            var samples = channel.IsReal ? numbers.ToSamples() : numbers.Scaled(file, channel.Scale, channel.Offset);
            var rate = header.Rate / channel.Divider;
            return new(channel.Name, channel.Unit, rate, samples)
            {
                Discontinuities = Pauses.CutAt(appends.Select(tick => tick / channel.Divider), rate, channel.Count),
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
