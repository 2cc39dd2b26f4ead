using System.Text;
using System.Text.Unicode;

namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>Tells a text's encoding from its bytes.</summary>
internal static class TextEncoding
{
    private const int Cyrillic = 1251;
    private const int Western = 1252;

    /// <summary>The length of any byte-order mark, and the encoding if it is UTF-16 or UTF-32.</summary>
    public static (Encoding? Wide, int MarkLength) Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (null, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ => (UnmarkedUtf16(start[..Math.Min(start.Length, 4096)]), 0),
    };

    /// <summary>Whether a file that starts so is text: it has next to no control characters, padding aside.</summary>
    public static bool IsText(ReadOnlySpan<byte> start)
    {
        var text = DecodeFile(start).AsSpan().TrimEnd('\0');
        var controls = 0;
        foreach (var c in text)
        {
            controls += c is < ' ' and not (>= '\t' and <= '\r' or '\x1A') ? 1 : 0;
        }

        return !text.IsEmpty && controls <= text.Length / 200;
    }

    /// <summary>A whole file's text, without its byte-order mark.</summary>
    public static string DecodeFile(ReadOnlySpan<byte> bytes)
    {
        var (wide, markLength) = Detect(bytes);
        return wide is null ? Decode(bytes[markLength..]) : wide.GetString(bytes[markLength..]);
    }

    /// <summary>Decodes UTF-8 or, if it is not that, Windows-1251 or 1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes)
        ? Encoding.UTF8.GetString(bytes)
        : CodePagesEncodingProvider.Instance.GetEncoding(CodePage(bytes))!.GetString(bytes);

    // Both pages put their letters in the top quarter. Cyrillic words consist of those alone, while accented letters sit among
    // ASCII ones. Unlike letter frequencies, this holds for a single word, which is often all that a table has.
    private static int CodePage(ReadOnlySpan<byte> bytes)
    {
        var lead = 0;
        for (var i = 1; i < bytes.Length; i++)
        {
            var (low, high) = (Math.Min(bytes[i - 1], bytes[i]), Math.Max(bytes[i - 1], bytes[i]));
            if (high >= 0xC0)
            {
                lead += low >= 0xC0 ? 1 : char.IsAsciiLetter((char)low) ? -1 : 0;
            }
        }

        return lead > 0 ? Cyrillic : Western;
    }

    // Digits, separators and line ends have a zero high byte, whatever the script.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        var (even, odd) = (0, 0);
        for (var i = 0; i + 1 < start.Length; i += 2)
        {
            even += start[i] == 0 && start[i + 1] != 0 ? 1 : 0;
            odd += start[i] != 0 && start[i + 1] == 0 ? 1 : 0;
        }

        return Math.Max(even, odd) <= Math.Max(start.Length / 20, 10 * Math.Min(even, odd)) ? null
            : odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
