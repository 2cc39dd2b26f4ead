using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Scp;

/// <summary>Section 5 or 6 of SCP-ECG, which are laid out alike: the reference beat or the rhythm of each lead.</summary>
internal sealed class ScpSignals
{
    private readonly FieldReader[] _leads;
    private readonly ScpHuffman? _huffman;
    private readonly int _differences;

    public ScpSignals(FieldReader section, int leads, ScpHuffman? huffman)
    {
        (Nanovolts, Microseconds) = (section.UInt16(), section.UInt16());
        (_differences, Compression, _huffman) = (section.Byte(), section.Byte(), huffman);
        int[] sizes = [.. Enumerable.Range(0, leads).Select(_ => (int)section.UInt16())];
        _leads = Array.ConvertAll(sizes, size => section.Part(size));
        if (Nanovolts == 0 || Microseconds == 0 || _differences > 2)
        {
            throw section.Damaged("it has no valid scale, interval or order of differences");
        }
    }

    /// <summary>The size of a count.</summary>
    public int Nanovolts { get; }

    /// <summary>The time between samples.</summary>
    public int Microseconds { get; }

    /// <summary>In the rhythm, 1 if only the QRS complexes are kept at the full rate.</summary>
    public int Compression { get; }

    /// <summary>Up to <paramref name="count"/> counts of a lead: fewer if it holds no more.</summary>
    public short[] Read(int lead, int count)
    {
        var data = _leads[lead].At(0);
        var counts = _huffman?.Decode(data, count).ToArray()
            ?? MemoryMarshal.Cast<byte, short>(data.Take(2 * Math.Min(count, data.Remaining / 2)).Span).ToArray();
        for (var i = _differences; i < counts.Length && _differences > 0; i++)
        {
            counts[i] += (short)(_differences == 1 ? counts[i - 1] : (2 * counts[i - 1]) - counts[i - 2]);
        }

        return counts;
    }
}
