using System.Numerics;
using System.Runtime.CompilerServices;

namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>
/// Rounds the 17 to 19 digits that a round trip writes, by the idea of Eisel and Lemire: one product with a reciprocal
/// settles the result unless it falls next to a tie.
/// </summary>
internal static class LongDecimal
{
    // 5^27 is the last power that fits 64 bits.
    private const int MostDecimals = 27;

    // 10^-k is a little over Fraction × 2^Power, and Fraction has its top bit set.
    private static readonly (ulong Fraction, int Power)[] Reciprocals = Tabulate();

    /// <summary>The double nearest to mantissa × 10^exponent, if this method can be sure of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryScale(ulong mantissa, int exponent, out double value)
    {
        value = 0;
        if (mantissa == 0 || exponent is >= 0 or < -MostDecimals)
        {
            return mantissa == 0;
        }

        var (fraction, power) = Reciprocals[-exponent];
        var shift = BitOperations.LeadingZeroCount(mantissa);
        var product = Math.BigMul(mantissa << shift, fraction, out _);
        var spare = BitOperations.LeadingZeroCount(product);
        product <<= spare;

        // The true product is less than 4 above this one, and a double drops its last 11 bits.
        value = (long)(product >> 1) * BitConverter.Int64BitsToDouble((long)(1023 + power + 65 - shift - spare) << 52);
        return (product & 0x7FF) is < 0x3FC or > 0x401;
    }

    private static (ulong, int)[] Tabulate()
    {
        var table = new (ulong, int)[MostDecimals + 1];
        var fives = 1UL;
        for (var k = 1; k <= MostDecimals; k++)
        {
            fives *= 5;
            var bits = 64 + BitOperations.Log2(fives);
            table[k] = ((ulong)((UInt128.One << bits) / fives), -bits - k);
        }

        return table;
    }
}
