using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Xml;

/// <summary>Philips' XLI compression: a lead's second differences, high bytes before low bytes, packed by 10-bit LZW.</summary>
internal static class Xli
{
    private const int CodeBits = 10, Literals = 256, EndCode = 1023, DifferenceBias = 64;

    /// <summary>The next lead, which may have up to <paramref name="longest"/> samples.</summary>
    public static short[] ReadLead(FieldReader data, int longest)
    {
        var size = data.Int32();
        int difference = data.Skip(2).Int16();
        var bytes = Unpack(data, data.Take(size).ToArray(), 2 * longest);
        var length = bytes.Length / 2;
        var counts = new short[length];
        for (var i = 0; i < length; i++)
        {
            // The first two samples are whole. From then on each word holds the difference for the sample after it.
            var word = (short)((bytes[i] << 8) | bytes[length + i]);
            counts[i] = i < 2 ? word : (short)((2 * counts[i - 1]) - counts[i - 2] - difference);
            difference = i < 2 ? difference : word - DifferenceBias;
        }

        return counts;
    }

    /// <summary>III, aVR, aVL and aVF are stored as what they differ by from the values that I and II imply.</summary>
    public static void RestoreLimbLeads(short[][] leads)
    {
        var (one, two, three) = (leads[0], leads[1], leads[2]);
        for (var i = 0; i < one.Length; i++)
        {
            three[i] = (short)(two[i] - one[i] - three[i]);
            leads[3][i] = (short)(-((one[i] + two[i]) >> 1) - leads[3][i]);
            leads[4][i] = (short)(((one[i] - three[i]) >> 1) - leads[4][i]);
            leads[5][i] = (short)(((two[i] + three[i]) >> 1) - leads[5][i]);
        }
    }

    // An entry of the dictionary is the output of one code and the byte after it, so it is a range of the output.
    private static byte[] Unpack(FieldReader data, byte[] packed, int size)
    {
        var (bits, output, written) = (new BitReader(packed), new byte[size], 0);
        List<(int Start, int Length)> entries = [];
        while (bits.Remaining >= CodeBits && (int)bits.Unsigned(CodeBits) is not EndCode and var code)
        {
            var (start, length) = code < Literals ? (0, 1)
                : code - Literals < entries.Count ? entries[code - Literals]
                : throw data.Damaged("a compressed lead has an unknown code");
            if (length > size - written)
            {
                throw data.Damaged("a compressed lead is far longer than the stated duration");
            }

            if (entries.Count < EndCode - Literals)
            {
                entries.Add((written, length + 1));
            }

            for (var i = 0; i < length; i++)
            {
                output[written++] = code < Literals ? (byte)code : output[start + i];
            }
        }

        // Some carts leave out the last low byte, which belongs to no sample.
        return output[..(written + (written % 2))];
    }
}
