using System.Text;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Builds a binary file a field at a time, in the plainest way and sharing nothing with the readers.</summary>
internal sealed class Bytes(bool bigEndian = false)
{
    private readonly List<byte> _bytes = [];

    public int Count => _bytes.Count;

    public static implicit operator byte[](Bytes bytes) => [.. bytes._bytes];

    public Bytes Raw(params byte[] bytes)
    {
        _bytes.AddRange(bytes);
        return this;
    }

    /// <summary>Whole numbers of <paramref name="size"/> bytes each.</summary>
    public Bytes Whole(int size, params IEnumerable<long> values)
    {
        foreach (var value in values)
        {
            _bytes.AddRange(Enumerable.Range(0, size).Select(i => (byte)(value >> (8 * (bigEndian ? size - 1 - i : i)))));
        }

        return this;
    }

    /// <summary>Numbers of a type named as NumPy names it: i2, u1, f8.</summary>
    public Bytes Numbers(string type, params IEnumerable<double> values) =>
        Whole(type[1] - '0', values.Select(value => type switch
    {
        "f2" => BitConverter.HalfToInt16Bits((Half)value),
        "f4" => BitConverter.SingleToInt32Bits((float)value),
        "f8" => BitConverter.DoubleToInt64Bits(value),
        _ => (long)value,
    }));

    public Bytes Text(string text, int width = 0, char fill = ' ') => Raw(Encoding.Latin1.GetBytes(text.PadRight(width, fill)));

    public Bytes Pad(int multiple) => Raw(new byte[(multiple - (Count % multiple)) % multiple]);
}
