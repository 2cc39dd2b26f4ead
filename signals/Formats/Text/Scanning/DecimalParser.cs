using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>Reads a number from the front of UTF-8 text, finding its end and its value in one pass.</summary>
internal static class DecimalParser
{
    private const int MostDigits = 19;

    // Every power of ten that a double holds exactly.
    private static ReadOnlySpan<double> Powers =>
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Reads the double nearest to the number at <paramref name="start"/>; NaN if that is infinite.</summary>
    /// <param name="text">Text that ends with a line end, which stops every loop here.</param>
    /// <param name="start">Where the number begins.</param>
    /// <param name="mark">The decimal mark.</param>
    /// <param name="value">The number.</param>
    /// <returns>Where the number ends, which is <paramref name="start"/> if there is none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> text, int start, byte mark, out double value)
    {
        // A signal's sign is a coin toss, so it is taken without a branch.
        var negative = text[start] == '-' ? 1 : 0;
        var first = start + negative + (text[start] == '+' ? 1 : 0);
        var mantissa = 0UL;
        var end = ReadDigits(text, first, ref mantissa);
        var (digits, exponent) = (end - first, 0);
        if (text[end] == mark && (mark == '.' || char.IsAsciiDigit((char)text[end + 1])))
        {
            var fraction = end + 1;
            end = ReadDigits(text, fraction, ref mantissa);
            exponent = fraction - end;
            digits -= exponent;
        }

        if (digits == 0)
        {
            value = 0;
            return start;
        }

        if ((text[end] | 0x20) == 'e')
        {
            end = ReadExponent(text, end, ref exponent);
        }

        // Clinger's fast path: both operands are exact, so the one rounding of their quotient or product is the right one.
        if (digits <= MostDigits && mantissa <= 1UL << 53 && exponent is >= -22 and <= 22)
        {
            var size = exponent <= 0 ? (long)mantissa / Powers[-exponent] : (long)mantissa * Powers[exponent];
            value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | ((long)negative << 63));
        }
        else
        {
            value = ReadLong(text[start..end], mark, digits, exponent);
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<byte> text, int at, ref ulong number)
    {
        for (uint digit; (digit = (uint)(text[at] - '0')) <= 9; at++)
        {
            number = (number * 10) + digit;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadExponent(ReadOnlySpan<byte> text, int letter, ref int exponent)
    {
        var sign = text[letter + 1];
        var first = letter + (sign is (byte)'-' or (byte)'+' ? 2 : 1);
        var size = 0UL;
        var end = ReadDigits(text, first, ref size);
        if (end == first || end - first > 8)
        {
            return letter;
        }

        exponent += sign == '-' ? -(int)size : (int)size;
        return end;
    }

    // The library has the Eisel-Lemire method for what a round trip writes; the runtime takes the extremes.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ReadLong(ReadOnlySpan<byte> number, byte mark, int digits, int exponent)
    {
        mark = mark == ',' ? mark : (byte)'.';
        if (digits <= 30 && exponent is > -250 and < 250)
        {
            return FastDoubleParser.ParseDouble(number, NumberStyles.Float, mark);
        }

        var copy = number.ToArray().AsSpan();
        copy.Replace(mark, (byte)'.');
        return double.Parse(copy, NumberStyles.Float, CultureInfo.InvariantCulture) is var value && double.IsFinite(value)
            ? value
            : double.NaN;
    }
}
