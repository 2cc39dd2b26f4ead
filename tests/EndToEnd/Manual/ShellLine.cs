using System.Text.RegularExpressions;

namespace Biosweep.Tests.EndToEnd.Manual;

/// <summary>As much of a shell's grammar as the manual uses, so that its commands can be tried where there is no shell.</summary>
internal static partial class ShellLine
{
    /// <summary>The arguments of each call of biosweep in a line, up to a pipe, a redirection or a comment.</summary>
    public static IEnumerable<string[]> Calls(string line) =>
        Call().Matches(line).Select(call => call.Groups["word"].Captures.Select(word => word.Value.Trim('"', '\'')).ToArray());

    // The command begins the line, or follows variables, an operator or the -- of another command.
    [GeneratedRegex(
        """(?<=(^(\$ )?(\w+=\S+ +)*|\$\(|(--|&&|[|;]) +)(\S*/)?)biosweep"""
        + """( +(?!\d>)(?<word>"[^"]*"|'[^']*'|[^\s|<>&;#)]+))+""")]
    private static partial Regex Call();
}
