using System.Text.RegularExpressions;

namespace Biosweep.Client.Output;

/// <summary>An error may quote an argument, and a user may have put a key or an upload URL in the wrong place.</summary>
internal static partial class Secrets
{
    public static string Hide(string text) =>
        text.Contains('=', StringComparison.Ordinal) ? Secret().Replace(text, "[hidden]") : text;

    [GeneratedRegex(
        @"https?:/[^\s']*[?&]sig=[^\s']*|(?:AccountKey|SharedAccessSignature|\bsig)=[^\s;']*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Secret();
}
