using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Text;

namespace Biosweep.Signals.Formats.BrainVision;

/// <summary>The data file: binary or text, with the channels in turns (multiplexed) or one after another (vectorized).</summary>
internal sealed class BrainVisionData(BrainVisionText header, int channels, List<string> warnings)
{
    private readonly long? _stated = header.Count("Common", "DataPoints") is > 0 and var points ? points : null;

    private readonly bool _vectorized = header.Word("Common", "DataOrientation") switch
    {
        "VECTORIZED" => true,
        "MULTIPLEXED" or null => false,
        _ => throw header.Bad("DataOrientation"),
    };

    public Func<SourceFile, Numbers[]> Reader => header.Word("Common", "DataFormat") switch
    {
        "BINARY" => BinaryReader(),
        "ASCII" or null => ReadText,
        _ => throw header.Bad("DataFormat"),
    };

    private Func<SourceFile, Numbers[]> BinaryReader()
    {
        var bigEndian = header.Word("Binary", "UseBigEndianOrder") == "YES";
        var codec = header.Word("Binary", "BinaryFormat") switch
        {
            "INT_16" or null => Codecs.Signed(2, bigEndian),
            "UINT_16" => Codecs.Unsigned(2, bigEndian),
            "INT_32" => Codecs.Signed(4, bigEndian),
            "IEEE_FLOAT_32" => Codecs.Float(4, bigEndian),
            _ => null,
        } ?? throw header.Bad("BinaryFormat");
        if (header.Count("Binary", "ChannelOffset") > 0 || header.Count("Binary", "SegmentHeaderSize") > 0)
        {
            throw header.Bad("layout: headers within the data cannot be read");
        }

        var (start, trailer) = (header.Count("Binary", "DataOffset") ?? 0, header.Count("Binary", "TrailerSize") ?? 0);
        return data =>
        {
            var (present, over) = Math.DivRem(Math.Max(0, data.Length - start - trailer), codec.BytesFor(channels));
            var frames = Frames(data, present, over > 0);
            var read = data.From(start, "the samples");
            return _vectorized
                ? [.. Enumerable.Range(0, channels).Select(_ => codec.Read(data.Spill, read, frames))]
                : codec.Split(data.Spill, read, frames, channels);
        };
    }

    private Numbers[] ReadText(SourceFile data)
    {
        var (skipLines, skipColumns) = (header.Count("ASCII", "SkipLines") ?? 0, header.Count("ASCII", "SkipColumns") ?? 0);
        var separators = header.Value("ASCII", "DecimalSymbol") == "," ? " \t;" : " \t;,";
        var series = Enumerable.Range(0, channels).Select(_ => new List<double>()).ToArray();
        var (number, row) = (0, 0);
        foreach (var line in TextFile.ReadAllText(data, Limits.XmlBytes).AsSpan().EnumerateLines())
        {
            if (++number <= skipLines || line.IsWhiteSpace())
            {
                continue;
            }

            var column = -skipColumns;
            foreach (var word in line.SplitAny(separators))
            {
                if (!line[word].IsEmpty && column++ >= 0)
                {
                    var value = HeaderText.Number(line[word].ToString()) is > -1e100 and < 1e100 and var finite ? finite
                        : line[word].Equals("NaN", StringComparison.OrdinalIgnoreCase) ? double.NaN
                        : throw Misfit();
                    (series.ElementAtOrDefault(_vectorized ? row : (int)column - 1) ?? throw Misfit()).Add(value);
                }
            }

            row += _vectorized || column == channels ? 1 : throw Misfit();
        }

        var frames = Frames(data, series.Min(values => values.Count), series.Any(values => values.Count != series[0].Count));
        return Array.ConvertAll(series, values => Numbers.Narrowest(values[..frames]));

        RecordingFormatException Misfit() => data.Error($"Line {number:N0} does not hold the numbers of {channels} channels.");
    }

    private int Frames(SourceFile data, long present, bool ragged)
    {
        var frames = Math.Min(present, _stated ?? present);
        if (ragged || present != (_stated ?? present))
        {
            // Where one channel follows another, a wrong length would put each channel's samples in the next.
            var fault = _stated is { } stated && stated != present
                ? Sentence.Of($"The header says {stated:N0} samples a channel, but the data file holds {present:N0}.")
                : "The data file does not hold as many samples of each channel.";
            warnings.Add(_vectorized ? throw data.Error(fault) : Sentence.Of($"{fault} {frames:N0} are read."));
        }

        data.CheckSize(channels, frames, (double)frames * channels);
        return (int)frames;
    }
}
