using System.Globalization;
using System.Xml.Linq;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Xml;

/// <summary>HL7's times, which are quantities or stamps such as <c>20021122091000.122</c>. Stamps count from the first.</summary>
internal sealed class AecgClock
{
    private const string Stamp = "yyyyMMddHHmmss";

    private (DateTime Time, double Fraction)? _origin;

    /// <summary>The seconds in a quantity of time; null if it is none.</summary>
    public static double? Duration(XElement? quantity) => quantity.Number("value") is > -1e12 and < 1e12 and var value
        ? quantity.Field("unit") switch
        {
            "s" or null => value,
            "ms" => value / 1e3,
            "us" => value / 1e6,
            "min" => value * 60,
            _ => null,
        }
        : null;

    public double? Seconds(XElement? time)
    {
        // One recording has one time zone, so that is cut off.
        if (time.Field("value")?.Split('+', '-')[0] is not { Length: >= 12 } text || !DateTime.TryParseExact(
            text.PadRight(Stamp.Length, '0')[..Stamp.Length], Stamp, CultureInfo.InvariantCulture, default, out var whole))
        {
            return Duration(time);
        }

        var fraction = text.Length > Stamp.Length && HeaderText.Number(text[Stamp.Length..]) is < 1 and var part ? part : 0;
        _origin ??= (whole, fraction);
        return (whole - _origin.Value.Time).TotalSeconds + (fraction - _origin.Value.Fraction);
    }
}
