using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Scp;

/// <summary>Section 2 of SCP-ECG: the standard's Huffman table, or the file's own, which may switch to one another.</summary>
internal sealed class ScpHuffman
{
    private const int StandardTable = 19999, LongestPrefix = 32;

    // A prefix is keyed by its bits behind a leading 1, which keeps its length.
    private readonly List<Dictionary<long, Entry>> _tables = [];

    /// <summary>Null if the section has no table, and samples are plain 16-bit numbers.</summary>
    public static ScpHuffman? Parse(FieldReader? section)
    {
        var (code, count) = (new ScpHuffman(), section?.UInt16() ?? 0);
        for (var i = 0; i < (count == StandardTable ? 1 : count); i++)
        {
            code._tables.Add(count == StandardTable ? Standard() : ReadTable(section!));
        }

        return count == 0 ? null : code;
    }

    /// <summary>Up to <paramref name="count"/> numbers: fewer if the bytes end first.</summary>
    public List<short> Decode(FieldReader lead, int count)
    {
        var (bits, table, prefix) = (new BitReader(lead.Rest.ToArray()), _tables[0], 1L);
        List<short> numbers = [];
        while (numbers.Count < count && bits.Remaining > 0)
        {
            prefix = prefix >> LongestPrefix == 0 ? (prefix << 1) | bits.Unsigned(1) : throw lead.Damaged("a code is unknown");
            if (!table.TryGetValue(prefix, out var entry))
            {
                continue;
            }

            if (entry.ExtraBits > bits.Remaining)
            {
                break;
            }

            var value = entry.Value + bits.Signed(entry.ExtraBits);
            if (entry.Switches)
            {
                table = _tables.ElementAtOrDefault(entry.Value - 1) ?? throw lead.Damaged("a code switches to no table");
            }
            else
            {
                numbers.Add((short)value);
            }

            prefix = 1;
        }

        return numbers;
    }

    // Zero is 0. Up to 8, a size is as many ones, a zero and the sign. Nine ones and a 0 or a 1 come before 8 or 16 plain bits.
    private static Dictionary<long, Entry> Standard()
    {
        Dictionary<long, Entry> table = new() { [0b10] = new(0, 0), [0b1_1111111110] = new(0, 8), [0b1_1111111111] = new(0, 16) };
        for (var size = 1; size <= 8; size++)
        {
            var positive = ((2L << size) - 1) << 2;
            (table[positive], table[positive | 1]) = (new(size, 0), new(-size, 0));
        }

        return table;
    }

    private static Dictionary<long, Entry> ReadTable(FieldReader section)
    {
        Dictionary<long, Entry> table = [];
        for (int left = section.UInt16(); left > 0; left--)
        {
            var (prefixBits, allBits, mode) = (section.Byte(), section.Byte(), section.Byte());
            var (value, code) = (section.Int16(), section.UInt32());
            if (prefixBits is 0 or > LongestPrefix || allBits - prefixBits is < 0 or > 32)
            {
                throw section.Damaged("a Huffman code has an impossible length");
            }

            // The first bit of a prefix is stored lowest.
            var prefix = Enumerable.Range(0, prefixBits).Aggregate(1L, (key, bit) => (key << 1) | ((code >> bit) & 1));
            table[prefix] = new(value, allBits - prefixBits, Switches: mode == 0);
        }

        return table;
    }

    private readonly record struct Entry(int Value, int ExtraBits, bool Switches = false);
}
