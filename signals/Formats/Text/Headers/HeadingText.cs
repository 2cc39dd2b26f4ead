using System.Text.RegularExpressions;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>Takes the name, the unit and the rate out of a column's heading.</summary>
internal static partial class HeadingText
{
    private const string Rate = $@"(fs ?[=:] ?)?[0-9]+([.,][0-9]+)?[ _]?({RateStatement.Hz})";

    /// <summary>Reads a heading such as <c>EMG (mV)</c>, <c>X[s]</c>, <c>Biceps,uV</c> or <c>ECG (mV, 500 Hz)</c>.</summary>
    public static Heading Read(string cell)
    {
        cell = Vocabulary.Clean(cell);
        var narrow = WideCharacters.Narrow(cell);
        var rate = RateStatement.InPhrase(narrow);
        var rest = rate is null ? narrow : RatePart.Replace(narrow, "").Trim();

        // A heading that has no unit to take off stays whole, as it was typed.
        var heading = Split(rest) is { } split && (split.Unit is not null || rest == cell)
            ? split
            : Whole(cell, rest);
        return rate is { Explicit: true } ? heading with { Rate = rate?.Hertz } : heading with { MentionedRate = rate?.Hertz };
    }

    private static Heading Whole(string cell, string withoutRate)
    {
        var unit = UnitNames.VoltageIn(withoutRate);
        return new(NullIfEmpty(cell), unit) { Meaning = Vocabulary.MeaningOf(withoutRate, unit) };
    }

    private static Heading? Split(string cell)
    {
        var match = NameAndUnit.Match(cell);
        var (name, unit) = (match.Groups["name"].Value.Trim(), match.Groups["unit"].Value.Trim());
        if (match.Groups["suffix"].Success)
        {
            // The suffix stays in the name. It is also the unit if it is a time, or a voltage other than a bare v.
            var sure = UnitNames.IsVoltage(unit) ? unit.Length > 1 : UnitNames.SecondsIn(unit) is not null;
            return sure ? new(cell, unit) : null;
        }

        var isUnit = UnitNames.IsUnit(unit) || unit.Length == 0 || (cell.EndsWith(']') && !unit.All(char.IsAsciiDigit));
        return match.Success && isUnit ? new(NullIfEmpty(name), NullIfEmpty(unit)) : null;
    }

    private static string? NullIfEmpty(string text) => text.Length > 0 ? text : null;

    [GeneratedRegex(@"^(?<name>.*?)(\((?<unit>([^()]|\([^()]*\))*)\)|\[(?<unit>[^\[\]]*)\]|[{<«](?<unit>[^{}<>«»]+)[}>»]"
        + @"|(, ?| / | in )(?<unit>[^ ,]+)|(?<suffix>[_/ ])(?<unit>\p{L}+))$", Vocabulary.Options)]
    private static partial Regex NameAndUnit { get; }

    // A rate in brackets of its own, first of two things in brackets, or after something else.
    [GeneratedRegex($@"[(\[]{Rate}[)\]]|(?<=[(\[]){Rate}[,; ]+|([,;@_ ]|\bat )*{Rate}", Vocabulary.Options)]
    private static partial Regex RatePart { get; }
}
