using System.Text.RegularExpressions;

namespace Biosweep.Hub.Shell;

/// <summary>A use case's message as a page shows it. Use cases word their advice for the command line.</summary>
internal static partial class PageMessage
{
    /// <summary>The key in <c>ViewData</c> of a page's fields: the label of each, by the flag that it stands for.</summary>
    public const string Fields = nameof(Fields);

    /// <summary>
    /// The message in parts. What stands between backticks is code. A flag becomes the page's field for it, or is said to be the
    /// command's.
    /// </summary>
    public static IEnumerable<(string Text, bool IsCode)> Parts(string message, IReadOnlyDictionary<string, string>? fields) =>
        CodeOrFlags().Split(message).SelectMany<string, (string, bool)>((part, index) => part.Trim('`') switch
        {
            _ when index % 2 == 0 => [(part, false)],
            var flag when fields?.GetValueOrDefault(flag) is { } label => [($"the field “{label}”", false)],
            ['-', '-', ..] flags => [("the command's ", false), (flags, true)],
            var code => [(code, true)],
        });

    [GeneratedRegex("(`[^`]+`|(?<=[ (])--[a-z][a-z-]*(?: --[a-z][a-z-]*)*)")]
    private static partial Regex CodeOrFlags();
}
