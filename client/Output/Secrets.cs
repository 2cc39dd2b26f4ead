using System.Text.RegularExpressions;

namespace Biosweep.Client.Output;

/// <summary>An error may quote an argument, and a user may have put a key, a token or an upload URL in the wrong place.</summary>
internal static partial class Secrets
{
    public static string Hide(string text) =>
        text.AsSpan().ContainsAny('=', '_', '@') ? Secret().Replace(text, "[hidden]") : text;

    [GeneratedRegex(
        @"https?:/[^\s']*[?&]sig=[^\s']*|(?:AccountKey|SharedAccessSignature|\bsig)=[^\s;']*|bsw_[0-9a-f]{16,}"
            + @"|(?<=rediss?:/+)[^\s/]+(?=@)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Secret();
}
