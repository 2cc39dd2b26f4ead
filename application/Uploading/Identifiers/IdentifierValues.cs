using System.Globalization;
using System.Text.RegularExpressions;

namespace Biosweep.Application.Uploading.Identifiers;

/// <summary>Recognises identifiers by their form.</summary>
internal static partial class IdentifierValues
{
    // A recording is seldom this old, and a subject is seldom younger.
    private const int YearsOfBirthDate = 15;

    // Common first names that are no usual word in a file's name.
    private static readonly HashSet<string> FirstNames =
    [
        .. IdentifierNames.Words(
            "james john robert michael william david richard joseph thomas charles daniel matthew anthony paul andrew george "
            + "peter edward brian kevin jason steven stephen henry oliver harry jack bob mary patricia jennifer linda elizabeth "
            + "barbara susan jessica sarah karen nancy margaret emily emma olivia jane alice helen laura lisa anna anne julia "
            + "hans klaus jurgen juergen wolfgang stefan andreas markus lukas dieter uwe ursula monika petra sabine katrin erika "
            + "jean pierre michel jacques philippe francois nicolas louis marie sophie isabelle nathalie camille claire "
            + "jose juan carlos luis miguel javier manuel antonio francisco pedro pablo maria carmen ana lucia isabel marta "
            + "giuseppe giovanni marco luca mario francesco paolo giulia francesca chiara joao paulo pieter willem johan lars "
            + "erik anders ingrid piotr krzysztof andrzej tomasz katarzyna agnieszka ivan sergei dmitri alexander olga natalia "
            + "elena catherine irina mohammed muhammad mohamed ahmed hassan fatima aisha mehmet mustafa ayse rahul amit priya "
            + "wei hiroshi yuki иван сергей александр дмитрий андрей мария анна ольга елена наталья"),
    ];

    /// <summary>What a cell or a file's name gives away wherever it stands, or null.</summary>
    public static string? KindIn(string text) =>
        Email().IsMatch(text) ? "e-mail addresses"
        : Date().Matches(text).Any(IsLongAgo) ? "birth dates"
        : NextToFirstName(text) ? "names"
        : null;

    /// <summary>Two to four capitalised words, which may as well be a diagnosis or a muscle.</summary>
    public static bool IsLikeFullName(string cell) => FullName().IsMatch(cell);

    /// <summary>Seven or more digits, as in a record, insurance or telephone number.</summary>
    public static bool IsLongNumber(string cell) => Number().IsMatch(cell) && !Date().IsMatch(cell);

    /// <summary>The same within a name, where a time stamp is the usual long number.</summary>
    public static bool HasLongNumber(string name) =>
        Digits().Matches(name).Any(run => !Date().IsMatch(run.Value) && !UnixTime().IsMatch(run.Value));

    private static bool IsLongAgo(Match date) =>
        int.Parse(date.Groups["year"].ValueSpan, CultureInfo.InvariantCulture) <= DateTime.UtcNow.Year - YearsOfBirthDate;

    private static bool NextToFirstName(string text) => text.Split('/').Any(part =>
        IdentifierNames.Words(CaseChange().Replace(part, " ")) is { Length: > 1 } words && words.Any(FirstNames.Contains));

    [GeneratedRegex(@"[\w.+-]@[\w-]+\.\p{L}{2}")]
    private static partial Regex Email();

    [GeneratedRegex("""
        (?<![0-9]) (?:
            (?<year>(?:19|20)[0-9]{2}) (?: [-./_年] [01]?[0-9] [-./_月] [0-3]?[0-9] (?![0-9])
                | (?:0[1-9]|1[0-2]) (?:0[1-9]|[12][0-9]|3[01]) (?:[0-9]{4}|[0-9]{6})? (?![0-9]) )
            | (?: [0-3]?[0-9] (?<mark>[-./]) [0-3]?[0-9] \k<mark>
                | [0-3]?[0-9] \.? [-\ ]?
                    (?:jan|f[eé][bv]|m[aä][riy]|a[pbv]r|ju[nli]|a[ugo]|sep|o[ck]t|nov|d[eéi][cz]|ene) \p{L}* \.? [-\ ]?
                | (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec) \p{L}* \.? \ [0-3]?[0-9] ,? \x20
            ) (?<year>(?:19|20)[0-9]{2}) (?![0-9]) )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Date();

    [GeneratedRegex(@"^\p{Lu}[\p{L}'’-]+(?:(?:,? |[,^])(?:\p{Ll}{2,3} ){0,2}\p{Lu}[\p{L}'’.-]*){1,3}$")]
    private static partial Regex FullName();

    [GeneratedRegex(@"^(?:\p{L}{1,4}[- :]?|\+|\()?[0-9](?:[- /()]{0,2}[0-9]){6,17}\p{L}?$")]
    private static partial Regex Number();

    // Not part of a hexadecimal hash.
    [GeneratedRegex("(?<![0-9][a-f]*)[0-9]{7,}(?![a-f]*[0-9])")]
    private static partial Regex Digits();

    [GeneratedRegex("^1[3-9][0-9]{8}(?:[0-9]{3})?$")]
    private static partial Regex UnixTime();

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex CaseChange();
}
