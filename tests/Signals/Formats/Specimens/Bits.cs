namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Builds bytes from the most significant bit down.</summary>
internal sealed class Bits
{
    private readonly List<long> _bits = [];

    public static implicit operator byte[](Bits bits) =>
        [.. bits._bits.Chunk(8).Select(eight => (byte)eight.Select((bit, i) => bit << (7 - i)).Sum())];

    public Bits Add(long value, int count)
    {
        _bits.AddRange(Enumerable.Range(1, count).Select(i => (value >> (count - i)) & 1));
        return this;
    }
}
