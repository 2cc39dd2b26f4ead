using System.Globalization;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Text;

/// <summary>Numbers as users type them and as results print them, the same under every culture.</summary>
internal static class NumberText
{
    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>Whether the text is like 1.000 or 1,000, which is one in some countries and a thousand in others.</summary>
    public static bool LooksGrouped(string text) =>
        text is [>= '1' and <= '9', .., '.' or ',', _, _, _] and { Length: <= 7 }
        && text.Count(char.IsAsciiDigit) == text.Length - 1;

    /// <summary>A fraction in percent, or a dash for a ratio with nothing under it.</summary>
    public static string Percent(double? fraction) =>
        fraction is { } value ? Sentence.Of($"{100 * value:0.0}%") : "-";

    /// <summary>With a second decimal, for shares that lie near 0 or 1.</summary>
    public static string FinePercent(double? fraction) =>
        fraction is { } share ? (100 * share).ToString("0.00", CultureInfo.InvariantCulture) + "%" : "-";

    public static string Percent(Interval? interval) =>
        interval is null ? "-" : $"{Percent(interval.Low).TrimEnd('%')}-{Percent(interval.High)}";

    public static string Area(double? area) => area?.ToString("0.000", CultureInfo.InvariantCulture) ?? "-";

    public static string Area(Interval? interval) => interval is null ? "-" : $"{Area(interval.Low)}-{Area(interval.High)}";

    /// <summary>To three decimals, or to four where three would hide it.</summary>
    public static string PValue(double p) =>
        p < 0.00005 ? "< 0.0001" : p.ToString(p < 0.001 ? "0.0000" : "0.000", CultureInfo.InvariantCulture);

    public static string Whole(int count) => count.ToString("N0", CultureInfo.InvariantCulture);
}
