using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>
/// What the PhysioNet challenges note in a header's comments, for a drafted manifest. It is never part of a recording. A value
/// is null where the comment is absent, says that it is unknown, or holds anything but what the challenges write.
/// </summary>
/// <param name="Age">In years.</param>
/// <param name="Sex"><c>Male</c> or <c>Female</c>.</param>
/// <param name="Dx">The diagnoses' codes, with commas between.</param>
internal sealed record ChallengeComments(string? Age, string? Sex, string? Dx)
{
    private const int OldestAge = 130;

    // The first release of 2020 had these in place of SNOMED CT's numbers.
    private static readonly string[] Abbreviations = ["AF", "I-AVB", "LBBB", "Normal", "PAC", "PVC", "RBBB", "STD", "STE"];

    /// <summary>Null if the file is no WFDB header, or has none of the three.</summary>
    /// <exception cref="RecordingFormatException">The file cannot be read.</exception>
    public static ChallengeComments? Read(string path)
    {
        using var file = SourceFile.Open(path);
        if (!WfdbHeader.Begins(file.Start))
        {
            return null;
        }

        var lines = HeaderText.Decode(file.Read(0, Math.Min(file.Length, Limits.HeaderBytes), "the header"))
            .Split(['\r', '\n'], StringSplitOptions.TrimEntries);
        var comments = new ChallengeComments(AgeOf(Value("Age")), SexOf(Value("Sex")), CodesOf(Value("Dx")));
        return comments is (null, null, null) ? null : comments;

        string? Value(string key) => lines.Where(line => line.StartsWith('#'))
            .Select(line => line[1..].Split(':', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(pair => pair.Length == 2 && pair[0].Equals(key, StringComparison.OrdinalIgnoreCase))?[1];
    }

    // PTB-XL writes 300 for anyone over 89.
    private static string? AgeOf(string? text) =>
        HeaderText.Number(text) is >= 0 and <= OldestAge and var years ? Sentence.Of($"{years:0.#}") : null;

    private static string? SexOf(string? text) => text?.ToUpperInvariant() switch
    {
        "M" or "MALE" => "Male",
        "F" or "FEMALE" => "Female",
        _ => null,
    };

    private static string? CodesOf(string? text) =>
        text?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } codes &&
        codes.All(code => code.All(char.IsAsciiDigit) || Abbreviations.Contains(code))
            ? string.Join(',', codes)
            : null;
}
