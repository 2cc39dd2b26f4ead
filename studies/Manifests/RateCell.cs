using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>
/// Reads a sampling rate as any country's spreadsheet writes it, and refuses one that two countries read differently.
/// </summary>
internal static partial class RateCell
{
    public static double? Read(string cell, int line, FileProblems faults)
    {
        // The Swiss group thousands with apostrophes, and East Asian keyboards type full-width digits.
        var text = string.Concat(Spelling.Fold(WideCharacters.Narrow(cell)).Split('\'', '’'));
        var (digits, factor) = text switch
        {
            [.., 'k', 'h', 'z'] => (text[..^3], 1000),
            [.., 'h', 'z'] => (text[..^2], 1),
            _ => (text, 1),
        };
        if (factor == 1 && NumberText.LooksGrouped(digits))
        {
            var (whole, fraction) = (digits[..^4], digits[^3..]);
            faults.Add(line, $"The rate {Spelling.Quote(cell)} is ambiguous, since its mark may group thousands or start a "
                + $"fraction. Write {whole}{fraction} or {whole}.{fraction}0.");
            return null;
        }

        if (GroupedWithFraction().Match(digits) is { Success: true } match)
        {
            digits = digits.Replace(match.Groups["group"].Value, "", StringComparison.Ordinal);
        }

        if (NumberText.Parse(digits.Replace(',', '.')) * factor is > 0 and <= StudyLimits.HighestFrequency and var rate)
        {
            return rate;
        }

        faults.Add(line, $"The rate {Spelling.Quote(cell)} must be a number of Hz above 0 and up to a million, such as 1000. "
            + "Leave it empty for a file that states its own.");
        return null;
    }

    [GeneratedRegex(@"^[0-9]{1,3}(?<group>[.,])[0-9]{3}(?!\k<group>)[.,][0-9]+$")]
    private static partial Regex GroupedWithFraction();
}
