namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>
/// Writes <see cref="TwoLeads"/>, the first as counts and the second as doubles, with a channel at a quarter of their rate
/// between them, which ends a sample early.
/// </summary>
internal sealed record AcqWriter(int Revision, bool BigEndian = false, bool Compressed = false)
{
    public static readonly double[] Slow = [1, 2, 3, 4, 5, 6, 7, 8, 9];

    public byte[] Write()
    {
        (string Name, string Type, int Divider, double[] Stored)[] channels =
        [
            ("I", "i2", 1, [.. TwoLeads.One.Select(count => count - 5.0)]),
            ("Breath", "f8", 4, Slow),
            ("II", "f8", 1, TwoLeads.Microvolts(TwoLeads.Two)),
        ];
        var (isNew, added) = (Revision >= 61, Revision >= 128 ? 16 : 0);
        var file = new Bytes(BigEndian).Whole(2, 0).Whole(4, Revision, 2000).Whole(2, 3, 0, 0).Numbers("f8", 2)
            .Pad(isNew ? 972 : 1936).Whole(4, Compressed ? 1 : 0).Pad(2000);
        file.Raw(added > 0 ? new Bytes(BigEndian).Whole(4, 40).Pad(40) : []);
        Array.ForEach(channels, channel => file.Raw(new Bytes(BigEndian).Whole(4, 256).Whole(2, 0).Text(channel.Name, 62, '\0')
            .Text("uV", 20, '\0').Whole(4, channel.Stored.Length).Numbers("f8", 2, 10).Pad(isNew ? 152 : 250)
            .Whole(2, channel.Divider).Pad(256)));
        file.Whole(isNew ? 4 : 2, 8).Raw(new byte[isNew ? 4 : 6]).Whole(2, 2, 2, 8, 1, 8, 1);
        for (var tick = 0; tick < TwoLeads.Length && !Compressed; tick++)
        {
            Array.ForEach(channels,
                c => file.Numbers(c.Type, c.Stored.Skip(tick / c.Divider).Take(tick % c.Divider == 0 ? 1 : 0)));
        }

        _ = isNew
            ? file.Whole(4, 0, 2, 1).Raw(new byte[13 + added]).Whole(4, 10, 0).Whole(2, -1).Text("apnd", 4 + added).Whole(2, 5)
            : file.Whole(4, 0, 1, 10).Whole(2, 0, 0, 0, 4);
        file.Text("grip\0").Whole(4, Planted.All.Length).Text(Planted.All);
        foreach (var channel in Compressed ? channels : [])
        {
            byte[] bytes = new Bytes().Numbers(channel.Type, channel.Stored), packed = MatWriter.Deflate(bytes);
            file.Raw(new byte[44]).Whole(4, channel.Name.Length, 2, bytes.Length, packed.Length)
                .Text(channel.Name + "uV").Raw(packed);
        }

        return file;
    }
}
