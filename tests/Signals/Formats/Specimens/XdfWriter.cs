namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Writes the chunks of an XDF file in the order of the calls.</summary>
internal sealed class XdfWriter
{
    private readonly Bytes _bytes = new Bytes().Text("XDF:");

    public static implicit operator byte[](XdfWriter writer) => writer._bytes;

    public XdfWriter Stream(int id, string format, int rate, params string[] labels) => Chunk(2, id, new Bytes().Text($"""
        <?xml version="1.0"?><info><name>{Planted.Name}</name><channel_count>{labels.Length}</channel_count>
        <nominal_srate>{rate}</nominal_srate><channel_format>{format}</channel_format><desc><subject>{Planted.All}</subject>
        <channels>{string.Concat(labels.Select(label => $"<channel><label>{label}</label><unit>uV</unit></channel>"))}</channels>
        </desc></info>
        """));

    /// <summary>Frames of a type such as i2, of which those with no stamp follow at the nominal rate.</summary>
    public XdfWriter Samples(int id, string type, IEnumerable<double[]> frames, Func<int, double?> stamp) => Chunk(
        3,
        id,
        frames.Index().Aggregate(
            new Bytes().Raw(4).Whole(4, frames.Count()),
            (bytes, frame) => (stamp(frame.Index) is { } time ? bytes.Raw(8).Numbers("f8", time) : bytes.Raw(0))
            .Numbers(type, frame.Item)));

    public XdfWriter Marker(int id, double stamp, string text) =>
        Chunk(3, id, new Bytes().Raw(1, 1, 8).Numbers("f8", stamp).Whole(1, 1, text.Length).Text(text));

    public XdfWriter Offset(int id, double time, double offset) => Chunk(4, id, new Bytes().Numbers("f8", time, offset));

    private XdfWriter Chunk(int tag, int id, byte[] content)
    {
        _bytes.Raw(4).Whole(4, content.Length + 6).Whole(2, tag).Whole(4, id).Raw(content);
        return this;
    }
}
