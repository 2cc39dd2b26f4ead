using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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
        if (text.Length - start > Vector128<byte>.Count && TryReadShort(text, start, mark, out var end, out value))
        {
            return end;
        }

        (end, value) = ReadAny(text, start, mark);
        return end;
    }

    // A number of up to 14 characters and an exponent, all its digits at once. A loop over them would mispredict its end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadShort(ReadOnlySpan<byte> text, int start, byte mark, out int end, out double value)
    {
        var bytes = Vector128.Create(text.Slice(start, Vector128<byte>.Count));
        var digits = bytes - Vector128.Create((byte)'0');
        var isDigit = Vector128.LessThanOrEqual(digits, Vector128.Create((byte)9));
        var minus = Vector128.Equals(bytes, Vector128.Create((byte)'-')).ExtractMostSignificantBits() & 1;
        var stops = ~(isDigit.ExtractMostSignificantBits() | minus);

        // The first stop is the decimal mark if it is that byte and a digit follows.
        var marks = Vector128.Equals(bytes, Vector128.Create(mark)).ExtractMostSignificantBits();
        var point = stops & (0 - stops) & ~(stops >> 1) & marks;
        var (whole, length) = (BitOperations.TrailingZeroCount(stops), BitOperations.TrailingZeroCount(stops & ~point));
        var hasPoint = BitOperations.PopCount(point);
        var exponent = whole + hasPoint - length;
        (end, value) = (start + length, 0);
        if (whole == minus || length >= Vector128<byte>.Count - 1 || (text[end] == mark && hasPoint == 0))
        {
            return false;
        }

        if ((text[end] | 0x20) == 'e')
        {
            end = ReadExponent(text, end, ref exponent);
            if (exponent is < -22 or > 22)
            {
                return false;
            }
        }

        // Moves the digits to the right end, closing the gap of the mark. An index below zero gives a zero.
        var from = Vector128<sbyte>.Indices + Vector128.Create((sbyte)(length - Vector128<byte>.Count));
        from += Vector128.LessThanOrEqual(from, Vector128.Create((sbyte)whole)) & Vector128.Create((sbyte)-hasPoint);
        var ones = Vector128.Shuffle(digits & isDigit, from.AsByte()).AsUInt16();
        var pairs = (((ones & Vector128.Create((ushort)0xFF)) * 10) + (ones >> 8)).AsUInt32();
        var fours = (((pairs & Vector128.Create(0xFFFFU)) * 100) + (pairs >> 16)).AsUInt64();
        value = Scale((Eight(fours[0]) * 100_000_000) + Eight(fours[1]), exponent, minus);
        return true;
    }

    // Clinger's fast path: both operands are exact, so the one rounding of their quotient or product is the right one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Scale(ulong mantissa, int exponent, ulong minus)
    {
        var size = exponent <= 0 ? (long)mantissa / Powers[-exponent] : (long)mantissa * Powers[exponent];
        return BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(size) | (minus << 63));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (int End, double Value) ReadAny(ReadOnlySpan<byte> text, int start, byte mark)
    {
        var negative = text[start] == '-' ? 1 : 0;
        var first = start + negative + (text[start] == '+' ? 1 : 0);
        var mantissa = 0UL;
        var end = ReadDigits(text, first, ref mantissa);
        var (digits, exponent) = (end - first, 0);
        if (text[end] == mark && (mark == '.' || char.IsAsciiDigit((char)text[end + 1])))
        {
            var fraction = end + 1;
            end = ReadDigits(text, ReadEights(text, fraction, ref mantissa), ref mantissa);
            exponent = fraction - end;
            digits -= exponent;
        }

        if (digits == 0)
        {
            return (start, 0);
        }

        if ((text[end] | 0x20) == 'e')
        {
            end = ReadExponent(text, end, ref exponent);
        }

        // Leading zeros cannot overflow the mantissa.
        for (var i = first; digits > MostDigits && (text[i] == '0' || text[i] == mark); i++)
        {
            digits -= text[i] == '0' ? 1 : 0;
        }

        return (end, digits > MostDigits ? ReadSlowly(text[start..end])
            : mantissa <= 1UL << 53 && exponent is >= -22 and <= 22 ? Scale(mantissa, exponent, (ulong)negative)
            : LongDecimal.TryScale(mantissa, exponent, out var size) ? size * (1 - (2 * negative))
            : ReadSlowly(text[start..end]));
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

    // Eight digits at a time, in the bytes of one word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadEights(ReadOnlySpan<byte> text, int at, ref ulong number)
    {
        const ulong EachByte = 0x0101_0101_0101_0101;
        for (; text.Length - at > 8; at += 8)
        {
            var ones = BinaryPrimitives.ReadUInt64LittleEndian(text[at..]) ^ ('0' * EachByte);
            if (((ones | (ones + (0x76 * EachByte))) & (0x80 * EachByte)) != 0)
            {
                break;
            }

            var pairs = ((ones * 10) + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
            number = (number * 100_000_000) + Eight(((pairs * 100) + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF);
        }

        return at;
    }

    private static ulong Eight(ulong twoFours) => ((uint)twoFours * 10_000UL) + (twoFours >> 32);

    // The runtime takes the rest, which is too rare for its speed to matter.
    private static double ReadSlowly(ReadOnlySpan<byte> number)
    {
        var copy = number.ToArray().AsSpan();
        copy.Replace((byte)',', (byte)'.');
        var value = double.Parse(copy, NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? value : double.NaN;
    }
}
