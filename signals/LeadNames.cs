using System.Text.RegularExpressions;

namespace Biosweep.Signals;

/// <summary>The standard names of ECG leads, and the ways in which files spell them.</summary>
internal static partial class LeadNames
{
    // SCP-ECG's numbers, which ISO 11073 and DICOM share, in runs from the first number of each.
    private static readonly (int First, string[] Names)[] Runs =
    [
        (1, ["I", "II", "V1", "V2", "V3", "V4", "V5", "V6", "V7", "V2R", "V3R", "V4R", "V5R", "V6R", "V7R", "X", "Y", "Z"]),
        (19, ["CC5", "CM5"]),
        (61, ["III", "aVR", "aVL", "aVF", "-aVR", "V8", "V9", "V8R", "V9R"]),
        (91, ["MCL", "MCL1", "MCL2", "MCL3", "MCL4", "MCL5", "MCL6"]),
        (131, ["ES", "AS", "AI"]),
    ];

    /// <summary>The lead with this number in SCP-ECG; null if it is not a usual one.</summary>
    public static string? OfCode(int code) =>
        Runs.Select(run => run.Names.ElementAtOrDefault(code - run.First)).FirstOrDefault(name => name is not null);

    /// <summary><c>II</c> for <c>ECG II</c>, <c>Lead II</c> or <c>MDC_ECG_LEAD_II</c>; null if the name is no lead's.</summary>
    public static string? Standard(string? name)
    {
        var lead = Spelling().Match(name?.Trim() ?? "").Groups["lead"].Value;
        lead = lead.Equals("aVRneg", StringComparison.OrdinalIgnoreCase) ? "-aVR" : lead;
        return Runs.SelectMany(run => run.Names).FirstOrDefault(known => known.Equals(lead, StringComparison.OrdinalIgnoreCase));
    }

    // A hyphen after a space is a sign: "ECG-aVR" is aVR, and "ECG -aVR" is its negative.
    [GeneratedRegex(
        @"^((MDC|ECG|EKG|Lead)( - |: |[ _.:-])?){0,3}[(\[]?(?<lead>-?[a-z0-9]{1,6})[)\]]?([ _-](ECG|EKG|Lead|\(Einthoven\)))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();
}
