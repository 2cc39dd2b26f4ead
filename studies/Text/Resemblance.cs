using System.Globalization;
using System.Text;
using Biosweep.Signals.Formats.Text.Headers;

namespace Biosweep.Studies.Text;

/// <summary>Tells which texts may be meant as the same, though <see cref="Spelling.Fold"/> keeps them apart.</summary>
internal static class Resemblance
{
    // The Cyrillic and Greek letters whose capitals look Latin, and the Latin ones.
    private const string Foreign = "авекмнорстухіјѕ" + "αβεζηικμνορτυχ";
    private const string Latin = "abekmhopctyxijs" + "abezhikmnoptyx";

    private const string Separators = "-‐‑‒–—−_.,/\\:#'’\"";

    /// <summary>
    /// The same for texts that differ only in separators, leading zeros, accents, width or the alphabet of a letter, such as
    /// <c>P01</c>, <c>P-01</c> and <c>P001</c>. Numbers stay apart, so <c>1-12</c> is not <c>11-2</c>, and so does a sign.
    /// </summary>
    public static string Key(string text)
    {
        var plain = Accents.Decompose(Spelling.Fold(WideCharacters.Narrow(text)));
        const NumberStyles Number = NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign;
        if (decimal.TryParse(plain, Number, CultureInfo.InvariantCulture, out var number))
        {
            // A spreadsheet makes 1.1 of 1.10.
            return number.ToString("G29", CultureInfo.InvariantCulture);
        }

        var (key, inNumber) = (new StringBuilder(), false);
        foreach (var (i, c) in plain.Index())
        {
            if (char.IsDigit(c))
            {
                key.Append(!inNumber && key is [.., >= '0' and <= '9'] ? "-" : "");
                var isLeadingZero = !inNumber && char.GetNumericValue(c) == 0 && char.IsDigit(plain.ElementAtOrDefault(i + 1));
                key.Append(isLeadingZero ? "" : ((int)char.GetNumericValue(c)).ToString(CultureInfo.InvariantCulture));
                inNumber = !isLeadingZero;
                continue;
            }

            inNumber = false;
            var isSign = c == '-' && (i == 0 || i == plain.Length - 1);
            if (isSign || !(Separators.Contains(c) || c is >= '\u0300' and <= '\u036F'))
            {
                key.Append(Foreign.IndexOf(c) is >= 0 and var at ? Latin[at] : c);
            }
        }

        return key.Length > 0 ? key.ToString() : plain;
    }

    /// <summary>Such as <c> (with a Cyrillic Р)</c>, since a reader could not see the difference; or nothing.</summary>
    public static string Alphabet(string text) =>
        text.FirstOrDefault(c => Foreign.Contains(char.ToLowerInvariant(c))) is not '\0' and var letter
            ? $" (with a {(letter >= 'Ѐ' ? "Cyrillic" : "Greek")} {letter})"
            : "";
}
