namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Writes leads I and II, in counts of 2 µV at 500 Hz.</summary>
internal sealed record ScpWriter(params long[][] Leads)
{
    public const int Plain = 0, OwnTables = 2, StandardTable = 19999;

    // In counts of 4 µV. Its third sample lies on sample 21 of the rhythm.
    private static readonly long[] Beat = [1, -3, 400, 5, 2];

    public int Tables { get; init; } = StandardTable;

    public int Differences { get; init; }

    public bool Subtracts { get; init; }

    /// <summary>Whether pairs of samples are averaged, but for samples 17 to 24.</summary>
    public bool Bimodal { get; init; }

    public byte[] Write()
    {
        var residuals = Leads
            .Select(lead => lead.Select((count, i) => count - (Subtracts ? 2 * Beat.ElementAtOrDefault(i - 18) : 0)))
            .Select(lead => Bimodal ? lead.Chunk(2).SelectMany((pair, i) => i is >= 8 and < 12 ? pair : [pair.Sum() / 2]) : lead);
        var definitions = new Bytes().Raw((byte)Leads.Length, (byte)(Subtracts ? 5 : 4));
        Array.ForEach([.. Leads.Index()], lead => definitions.Whole(4, 1, lead.Item.Length).Raw((byte)(lead.Index + 1)));
        byte[][] sections =
        [
            new Bytes().Raw(0).Whole(2, Planted.All.Length).Text(Planted.All),
            Tables == OwnTables ? Huffman() : new Bytes().Whole(2, Tables),
            definitions,
            new Bytes().Whole(2, 10, 3, 2, 1).Whole(4, 0, 5, 0).Whole(2, 0).Whole(4, 19, 21, 23).Whole(4, 0, 0, 17, 24),
            Signals(4000, 2000, false, [.. Leads.Select(_ => Beat)]),
            Signals(2000, Bimodal ? 4000 : 2000, Bimodal, [.. residuals.Select(lead => lead.ToArray())]),
        ];
        var (pointers, body) = (new Bytes().Whole(2, 0).Whole(4, 86, 7), new Bytes());
        foreach (var (i, content) in sections.Index())
        {
            var section = Section(i + 1, content);
            pointers.Whole(2, i + 1).Whole(4, section.Length, 93 + body.Count);
            body.Raw(section);
        }

        return Checked(new Bytes().Whole(4, 92 + body.Count).Raw(Section(0, pointers)).Raw(body));
    }

    private static byte[] Section(int number, byte[] content) => Checked(new Bytes().Whole(2, number)
        .Whole(4, 16 + content.Length + (content.Length % 2)).Raw(20, 20).Text(number == 0 ? "SCPECG" : "", 6, '\0')
        .Raw(content).Pad(2));

    private static byte[] Checked(byte[] bytes) => new Bytes().Whole(2, bytes.Aggregate(0xFFFF, (crc, value) =>
        Enumerable.Range(0, 8).Aggregate(crc ^ (value << 8), (c, _) => ((c << 1) ^ ((c >> 15) * 0x1021)) & 0xFFFF))).Raw(bytes);

    // In table 1, 0 is zero and 10 switches. In table 2, 0 switches back and 110 comes before 16 bits.
    private static byte[] Huffman() => new Bytes().Whole(2, 2)
        .Whole(2, 2).Raw(1, 1, 1).Whole(2, 0).Whole(4, 0).Raw(2, 2, 0).Whole(2, 2).Whole(4, 0b01)
        .Whole(2, 2).Raw(1, 1, 0).Whole(2, 1).Whole(4, 0).Raw(3, 19, 1).Whole(2, 0).Whole(4, 0b011);

    private byte[] Signals(int nanovolts, int microseconds, bool bimodal, long[][] leads)
    {
        var encoded = Array.ConvertAll(leads, lead => Encode(lead.Select((count, i) => count - (i < Differences ? 0
            : Differences switch { 0 => 0, 1 => lead[i - 1], _ => (2 * lead[i - 1]) - lead[i - 2] }))));
        return new Bytes().Whole(2, nanovolts, microseconds).Whole(1, Differences, bimodal ? 1 : 0)
            .Whole(2, encoded.Select(lead => (long)lead.Length)).Raw([.. encoded.SelectMany(lead => lead)]);
    }

    private byte[] Encode(IEnumerable<long> numbers) => Tables == Plain
        ? new Bytes().Whole(2, numbers)
        : (byte[])numbers.Aggregate(new Bits(), (bits, number) => (int)Math.Abs(number) switch
        {
            0 => bits.Add(0, 1),
            _ when Tables == OwnTables => bits.Add(0b10_110, 5).Add(number, 16).Add(0, 1),
            <= 8 and var size => bits.Add(-1, size).Add(number < 0 ? 1 : 0, 2),
            < 128 => bits.Add(-2, 10).Add(number, 8),
            _ => bits.Add(-1, 10).Add(number, 16),
        });
}
