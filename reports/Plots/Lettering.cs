using System.Globalization;
using Biosweep.Studies.Text;

namespace Biosweep.Reports.Plots;

/// <summary>The text in figures. No font is at hand to measure, so widths are those of Helvetica by kind of letter.</summary>
internal static class Lettering
{
    public const double Size = 12;
    public const double Small = 11;
    public const double LineHeight = 1.2;

    /// <summary>Has no width, and is never drawn.</summary>
    public const string Break = "\u200B";

    public static double Width(string text, double size = Size)
    {
        var ems = 0.0;
        foreach (var letter in text)
        {
            ems += letter switch
            {
                '\u200B' => 0,
                _ when "iljtfI.,:;!|'/ ()[]".Contains(letter) => 0.29,
                'r' or '-' => 0.34,
                'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.86,
                '…' or >= '\u2E80' => 1,
                _ when char.IsUpper(letter) => 0.7,
                >= '\u0370' => 0.61,
                _ => 0.56,
            };
        }

        return ems * size;
    }

    /// <summary>
    /// Users' text on one line, cut short if it must be, and safe from OxyPlot's reading of _{ and ^{ as markup.
    /// </summary>
    public static string Fit(string text, double width, double size = Size)
    {
        text = Spelling.Printable(text);
        if (Width(text, size) > width)
        {
            // The middle goes, since names that are alike tend to differ at the end.
            var letters = new StringInfo(text);
            var all = letters.LengthInTextElements;
            for (var kept = Math.Min(all / 2, (int)width); kept > 0 && Width(text, size) > width; kept--)
            {
                text = $"{letters.SubstringByTextElements(0, kept)}…{letters.SubstringByTextElements(all - kept)}";
            }
        }

        return text.Replace("{", Break + "{", StringComparison.Ordinal);
    }

    /// <summary>A tick's value in few characters.</summary>
    public static string Number(double value) => Number(value, Math.Abs(value));

    /// <summary>The same to two significant digits.</summary>
    public static string Rounded(double value) =>
        Number(double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    /// <summary>The same, in the one notation that suits an axis that reaches <paramref name="magnitude"/>.</summary>
    public static string Number(double value, double magnitude) => Math.Abs(value) <= 1e-9 * magnitude
        ? "0"
        : value.ToString(magnitude is < 1e-3 or >= 1e6 ? "0.######e0" : "0.##########", CultureInfo.InvariantCulture)
            .Replace('-', '−');
}
