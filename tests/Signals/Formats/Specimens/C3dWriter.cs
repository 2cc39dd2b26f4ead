namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Writes interleaved analog values, <c>PerFrame</c> of each channel to a frame, at 50 frames a second.</summary>
internal sealed record C3dWriter(int Channels, int PerFrame, double[] Stored)
{
    public const int Intel = 84, Dec = 85, Mips = 86;

    public int Processor { get; init; } = Intel;

    public bool Floats { get; init; }

    public int Points { get; init; }

    public string? Format { get; init; }

    public double General { get; init; } = 1;

    public Func<int, double> Scale { get; init; } = _ => 1;

    public Func<int, double> Offset { get; init; } = _ => 0;

    /// <summary>The parameter that counts the frames beyond 65535: LONG_FRAMES, FRAMES or ACTUAL_END_FIELD.</summary>
    public string? LongCount { get; init; }

    public int FirstFrame { get; init; } = 1;

    /// <summary>They go in the header if they have no context.</summary>
    public (double Seconds, string Label, string? Context)[] Events { get; init; } = [];

    public byte[] Write()
    {
        var frames = Stored.Length / Channels / PerFrame;
        var section = New().Raw(1, 80, 1, (byte)Processor);
        Entry(-1, "POINT", []);
        Parameter(2, "USED", 2, [Channels]);
        Entry(-2, "ANALOG", []);
        Entry(-3, "TRIAL", []);
        Parameter(2, "RATE", 4, [50 * PerFrame]);
        Parameter(2, "GEN_SCALE", 4, [General]);
        foreach (var (part, channels) in Enumerable.Range(0, Channels).Chunk(255).Index())
        {
            var suffix = part == 0 ? "" : $"{part + 1}";
            Parameter(2, "SCALE" + suffix, 4, [.. channels.Select(Scale)]);
            Parameter(2, "OFFSET" + suffix, 2, [.. channels.Select(Offset)]);
            Strings("LABELS" + suffix, [.. channels.Select(c => $"EMG{c + 1}")]);
            Strings("UNITS" + suffix, [.. channels.Select(_ => "mV")]);
        }

        Entry(-5, "SUBJECTS", []);
        Strings("NAMES", [Planted.Name], group: 5);
        Strings("FORMAT", Format is null ? [] : [Format]);
        Parameter(3, "ACTUAL_START_FIELD", 2, [1, 0]);
        if (LongCount is not null)
        {
            var inTrial = LongCount == "ACTUAL_END_FIELD";
            Parameter(inTrial ? 3 : 1, LongCount, (byte)(inTrial ? 2 : 4), inTrial ? [frames % 65536, frames / 65536] : [frames]);
        }

        var inHeader = Array.FindAll(Events, e => e.Context is null);
        if (Events.Length > inHeader.Length)
        {
            Entry(-4, "EVENT", []);
            Parameter(4, "USED", 2, [Events.Length]);
            Parameter(4, "TIMES", 4, [.. Events.SelectMany(e => new[] { Math.Floor(e.Seconds / 60), e.Seconds % 60 })]);
            Strings("LABELS", [.. Events.Select(e => e.Label)], group: 4);
            Strings("CONTEXTS", [.. Events.Select(e => e.Context!)], group: 4);
        }

        var bytes = New().Raw(2, 80).Whole(2, Points, Channels * PerFrame)
            .Whole(2, FirstFrame, Math.Min(FirstFrame + frames - 1, 65535), 0)
            .Raw(Numbers(4, [Floats ? -1 : 1]))
            .Whole(2, 2 + (section.Raw(0, 0).Pad(512).Count / 512), PerFrame).Raw(Numbers(4, [50]))
            .Pad(298).Whole(2, 12345, inHeader.Length, 0).Raw(Numbers(4, [.. inHeader.Select(e => e.Seconds)]))
            .Pad(396).Text(string.Concat(inHeader.Select(e => e.Label.PadRight(4)))).Pad(512).Raw(section);
        foreach (var frame in Stored.Chunk(Channels * PerFrame))
        {
            bytes.Raw(Numbers(Floats ? 4 : 2, [.. Enumerable.Repeat(77.0, 4 * Points), .. frame]));
        }

        return bytes.Pad(512);

        void Entry(int group, string name, byte[] body) =>
            section.Whole(1, name.Length, group).Text(name).Whole(2, body.Length + 3).Raw(body).Raw(0);

        void Parameter(int group, string name, byte size, double[] values) =>
            Entry(group, name, [size, 1, (byte)values.Length, .. Numbers(size, values)]);

        void Strings(string name, string[] texts, int group = 2) =>
            Entry(
                group,
                name,
                new Bytes().Whole(1, -1, 2, 8, texts.Length).Text(string.Concat(texts.Select(text => text.PadRight(8)))));
    }

    private Bytes New() => new(bigEndian: Processor == Mips);

    private byte[] Numbers(int size, double[] values) => size == 2 ? New().Numbers("i2", values)
        : Processor != Dec ? New().Numbers("f4", values)
        : New().Whole(4, values.Select(value => (long)uint.RotateLeft(BitConverter.SingleToUInt32Bits((float)value * 4), 16)));
}
