using System.Xml.Linq;
using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Xml;

namespace Biosweep.Signals.Formats.Xdf;

/// <summary>One device's or program's samples, each with a time stamp. Its name, host and description are not kept.</summary>
internal sealed class XdfStream
{
    /// <summary>What errors call the place.</summary>
    public const string Part = "its chunks";

    private readonly SourceFile _file;
    private readonly XElement[] _descriptions;

    // Null for text.
    private readonly NumberCodec? _codec;

    // Each chunk is noted with the number of clock offsets that came before it.
    private readonly List<(long Start, long Bytes, long Count, int Offsets)> _chunks = [];
    private readonly List<(double Time, double Offset)> _offsets = [];

    public XdfStream(SourceFile file, XElement header)
    {
        (_file, _descriptions) = (file, [.. header.All("desc", "channels", "channel")]);
        Channels = header.Number("channel_count") is >= 0 and <= Limits.Channels and var count
            ? (int)count
            : throw Bad("channel_count");
        Rate = header.Number("nominal_srate") is { } rate && (rate == 0 || Limits.IsRate(rate))
            ? rate
            : throw Bad("nominal_srate");
        _codec = header.Field("channel_format") switch
        {
            "int8" => Codecs.Signed(1),
            "int16" => Codecs.Signed(2),
            "int32" => Codecs.Signed(4),
            "int64" => Codecs.Signed(8),
            "float32" => Codecs.Float(4),
            "double64" => Codecs.Float(8),
            "string" => null,
            _ => throw Bad("channel_format"),
        };

        RecordingFormatException Bad(string field) => file.Error($"The header of a stream has no valid {field}.");
    }

    /// <summary>The nominal rate; 0 if samples come at any time.</summary>
    public double Rate { get; }

    public long Count { get; private set; }

    /// <summary>The samples of all its channels together.</summary>
    public long Size => Count * Channels;

    public int Channels { get; }

    public bool IsSignal => _codec is not null && Rate > 0;

    public bool IsMarkers => _codec is null || (Rate == 0 && Channels == 1);

    /// <summary>A number that begins with its own size in bytes.</summary>
    public static long ReadLength(FieldReader reader) => reader.Byte() switch
    {
        1 => reader.Byte(),
        4 => reader.UInt32(),
        8 => reader.Int64(),
        _ => throw reader.Damaged("a length has an unknown size"),
    };

    /// <summary>
    /// Notes the chunk at a range of the file, given a reader of its start that has passed the stream's number.
    /// </summary>
    public void AddSamples(FieldReader chunk, long offset, long length)
    {
        var (count, bytes) = (ReadLength(chunk), length - chunk.Position);
        Count += count >= 0 && count <= bytes / (1 + (_codec?.BytesFor(Channels) ?? Channels))
            ? count
            : throw chunk.Damaged("a chunk declares more samples than it holds");
        _chunks.Add((offset + chunk.Position, bytes, count, _offsets.Count));
    }

    public void AddOffset(FieldReader chunk) => _offsets.Add((chunk.Double(), chunk.Double()));

    /// <summary>The channels of a signal. Its time stamps go to the clock.</summary>
    public Channel[] ReadSignal(XdfClock clock)
    {
        var frameBytes = _codec!.BytesFor(Channels);
        using var values = new BufferedStream(_file.Spill.NewStream(Count * frameBytes), SpillFile.PageBytes);
        ReadEach((stamp, reader) =>
        {
            clock.Add(stamp);
            values.Write(reader.Take(frameBytes).Span);
        });
        values.Position = 0;
        var described = _descriptions.Length == Channels ? _descriptions : new XElement?[Channels];
        var columns = _codec.Split(_file.Spill, values.ReadExactly, (int)Count, Channels);
        return [.. columns.Zip(described, ChannelOf)];

        Channel ChannelOf(Numbers column, XElement? about) =>
            new(about.Field("label"), about.Field("unit"), Rate, column.ToSamples());
    }

    /// <summary>A marker's label is its number, or the text of its first channel.</summary>
    public void ReadMarkers(EventList events, Func<double, double> seconds) => ReadEach((stamp, reader) =>
    {
        string?[] texts = _codec is null
            ? [.. Enumerable.Range(0, Channels).Select(_ => reader.Text(ReadLength(reader)))]
            : [TextOf(reader.Split(_codec, 1, 1)[0])];
        events.Add(seconds(stamp), null, texts[0]);
    });

    private static string TextOf(Numbers one) =>
        one.Type == SampleType.Float32 ? Sentence.Of($"{(float)one.ToDoubles()[0]}") : Sentence.Of($"{one.ToDoubles()[0]}");

    /// <summary>Calls <paramref name="read"/> at the values of each sample, with its stamp on the recorder's clock.</summary>
    private void ReadEach(Action<double, FieldReader> read)
    {
        var stamp = 0.0;
        foreach (var (start, bytes, count, offsets) in _chunks)
        {
            var reader = new FieldReader(_file, _file.Read(start, bytes, Part), Part);
            for (var i = 0; i < count; i++)
            {
                // A stamp that the rate implies is left out.
                stamp = reader.Byte() != 0 ? reader.Double() : stamp + (Rate > 0 ? 1 / Rate : 0);
                var common = stamp + OffsetAt(stamp, offsets);
                read(Math.Abs(common) < 1e12 ? common : throw _file.Error("A stream has a time stamp that is no time."), reader);
            }
        }
    }

    // Of the measurements before and after a chunk, the nearer in time is on the right side of any reset of the device's clock.
    private double OffsetAt(double stamp, int before)
    {
        if (_offsets.Count == 0)
        {
            return 0;
        }

        var (last, next) = (_offsets[Math.Max(0, before - 1)], _offsets[Math.Min(before, _offsets.Count - 1)]);
        return Math.Abs(last.Time - stamp) <= Math.Abs(next.Time - stamp) ? last.Offset : next.Offset;
    }
}
