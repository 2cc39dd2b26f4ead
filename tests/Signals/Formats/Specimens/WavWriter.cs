namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Writes interleaved values of a type such as i2 or f4. <c>Container</c> is RIFF, RIFX or RF64.</summary>
internal sealed record WavWriter(string Type, int Channels, double[] Values)
{
    public string Container { get; init; } = "RIFF";

    public int Rate { get; init; } = 8000;

    public bool Extensible { get; init; }

    public int? Tag { get; init; }

    public long? StatedBytes { get; init; }

    public byte[] Write()
    {
        var (size, tag, isLong) = (Type[1] - '0', Tag ?? (Type[0] == 'f' ? 3 : 1), Container == "RF64");
        var bytes = new Bytes(Container == "RIFX").Text(Container).Whole(4, 1).Text("WAVE");
        _ = isLong ? bytes.Text("ds64").Whole(4, 28).Whole(8, 0, Values.Length * size, 0).Whole(4, 0) : bytes;
        bytes.Text("odd ").Whole(4, 3).Raw(1, 2, 3, 0);
        bytes.Text("fmt ").Whole(4, Extensible ? 40 : 16).Whole(2, Extensible ? 0xFFFE : tag, Channels)
            .Whole(4, Rate, Rate * size * Channels).Whole(2, size * Channels, size * 8);
        _ = Extensible ? bytes.Whole(2, 22, size * 8).Whole(4, 0, tag).Raw(new byte[12]) : bytes;
        bytes.Text("data").Whole(4, StatedBytes ?? (isLong ? uint.MaxValue : Values.Length * size))
            .Numbers(Type, size == 1 ? Values.Select(value => value + 128) : Values);
        return StatedBytes is null ? bytes.Pad(2).Text("LIST").Whole(4, 4).Text("INFO") : bytes;
    }
}
