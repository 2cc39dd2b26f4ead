using System.Buffers;
using System.Text;

namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>Reads stamps such as <c>1:02.5</c>, <c>15:39:24.532</c> and <c>2015-06-25T15:39:24Z</c>.</summary>
internal static class ClockTime
{
    private static readonly SearchValues<byte> Surroundings = SearchValues.Create("0123456789 -+/.:TZ'\"[]APMapm"u8);

    /// <summary>Gives the seconds since midnight. A date is passed over: only steps matter, and 01/02 has two readings.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double seconds)
    {
        seconds = 0;
        var colon = text.IndexOf((byte)':');
        if (colon < 1 || !char.IsAsciiDigit((char)text[colon - 1]))
        {
            return false;
        }

        var start = text[..colon].LastIndexOfAnyExceptInRange((byte)'0', (byte)'9') + 1;
        var rest = text[start..];
        var (lead, _) = Take(ref rest);
        var (whole, parts) = (lead, 1);
        for (; parts < 3 && rest is [(byte)':', >= (byte)'0' and <= (byte)'9', ..]; parts++)
        {
            rest = rest[1..];
            whole = (whole * 60) + Take(ref rest).Number;
        }

        seconds = whole;
        if (rest is [(byte)'.' or (byte)',' or (byte)':', ..])
        {
            rest = rest[1..];
            var (fraction, scale) = Take(ref rest);
            seconds += fraction / scale;
        }

        if (parts == 3 && rest.Length >= 2 && Ascii.EqualsIgnoreCase(rest[^1..], "m"u8))
        {
            seconds += ((rest[^2] | 0x20) == 'p' ? 43_200 : 0) - (lead == 12 ? 43_200 : 0);
        }

        return parts > 1 && double.IsFinite(seconds)
            && !text[..start].ContainsAnyExcept(Surroundings) && !rest.ContainsAnyExcept(Surroundings);
    }

    private static (double Number, double Scale) Take(ref ReadOnlySpan<byte> text)
    {
        var (number, scale) = (0.0, 1.0);
        for (; text is [>= (byte)'0' and <= (byte)'9', ..]; text = text[1..])
        {
            (number, scale) = ((number * 10) + (text[0] - '0'), scale * 10);
        }

        return (number, scale);
    }
}
