namespace Biosweep.Signals.Formats.Annotations;

/// <summary>Which labels mark a heartbeat. Beat labels leave the site, so free text must never pass for one.</summary>
internal static class BeatLabels
{
    /// <summary>WFDB's symbol for a comment. It stands in for all free text.</summary>
    public const string Comment = "\"";

    private const string BeatSymbols = "NLRaVFJASEj/QB?enfr";
    private const string OtherSymbols = "~|sT*D\"=p^t+u![]@x()`'";
    private const int LongestCode = 16;

    private static readonly string[] BeatWords =
    [
        "beat", "qrs", "r peak", "r wave", "rpeak", "normal", "sinus", "abnormal", "ectopic", "aberrant", "escape", "fusion",
        "paced", "unknown", "unclassified", "ventricular", "supraventricular", "atrial", "junctional", "nodal",
        "pvc", "vpc", "vpb", "veb", "ves", "ve", "pac", "apc", "apb", "pjc", "sveb", "sves", "sve", "svpb", "lbbb", "rbbb",
        "premature ventricular contraction", "premature atrial contraction", "atrial premature",
        "left bundle branch block", "right bundle branch block",
    ];

    private static readonly string[] OtherWords =
    [
        "noise", "artifact", "artefact", "start", "stop", "end", "comment", "note", "rhythm",
    ];

    /// <summary>An annotation from a source of any events, where only a WFDB symbol or a usual name of a beat counts.</summary>
    public static Annotation FromEvent(double seconds, string text) =>
        IsKnownBeat(text) ? new(seconds, text, true) : new(seconds, IsSymbol(text, OtherSymbols) ? text : Comment, false);

    /// <summary>An annotation from a list of beats, where the author's own short codes count too.</summary>
    public static Annotation FromList(double seconds, string text) =>
        IsCode(text) && !IsSymbol(text, OtherSymbols) && !OtherWords.Contains(text, StringComparer.OrdinalIgnoreCase)
            ? new(seconds, text, true)
            : FromEvent(seconds, text);

    public static bool IsKnownBeat(string text)
    {
        if (text.Length is < 2 or > 40)
        {
            return IsSymbol(text, BeatSymbols);
        }

        var words = text.Replace('-', ' ').Replace('_', ' ');
        return BeatWords.Contains(
            words.EndsWith(" beat", StringComparison.OrdinalIgnoreCase) ? words[..^5] : words, StringComparer.OrdinalIgnoreCase);
    }

    private static bool IsSymbol(string text, string symbols) => text is [var symbol] && symbols.Contains(symbol);

    private static bool IsCode(string text) =>
        text.Length is > 0 and <= LongestCode && char.IsLetterOrDigit(text[0]) &&
            text.All(c => char.IsLetterOrDigit(c) || c is '_' or '-');
}
