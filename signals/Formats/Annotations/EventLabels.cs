using System.Text.RegularExpressions;

namespace Biosweep.Signals.Formats.Annotations;

/// <summary>Which labels of events may leave a site without the contributor's word: those that can identify nobody.</summary>
internal static partial class EventLabels
{
    // The rhythms of PhysioNet's databases, as WFDB notes them after a bracket.
    private static readonly string[] Rhythms =
    [
        "AB", "AF", "AFIB", "AFL", "ASYS", "AT", "B", "B3", "BI", "BII", "BIII", "HGEA", "IVR", "J", "MISSB", "N", "NOD", "NOISE",
        "NSR", "P", "PM", "PREX", "PSE", "SAB", "SBR", "SR", "SVT", "SVTA", "T", "VER", "VF", "VFIB", "VFL", "VT", "WPWAF",
    ];

    /// <summary>Whether the label is a short number, a rhythm's or a beat's code, or a letter with a short number.</summary>
    public static bool IsStandard(string label) =>
        Rhythms.Contains(label) || NumberOrCode().IsMatch(label) || BeatLabels.IsKnownBeat(label);

    // Four digits hold no date or record number. BrainVision pads its codes, "S  1", and BIDS puts their type first.
    [GeneratedRegex(@"^(-?[0-9]{1,4}(\.0{1,6})?|-?[0-9]\.[0-9]{1,3}|((Stimulus|Response)/)?[A-Z] {0,2}[0-9]{1,3})\z")]
    private static partial Regex NumberOrCode();
}
