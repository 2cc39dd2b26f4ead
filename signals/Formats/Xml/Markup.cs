using System.Text.RegularExpressions;

namespace Biosweep.Signals.Formats.Xml;

/// <summary>A file that is XML or HTML, whole or cut short.</summary>
/// <param name="Root">The name of its root element in upper case; null if none can be read.</param>
internal sealed partial record Markup(string? Root)
{
    private const int StartBytes = 64 << 10;
    private const int EndBytes = 256;
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline;

    [GeneratedRegex(@"^(.{0,15}<\?xml|<!doctype|<html|<[^>]*\sxmlns)", Options)]
    private static partial Regex Declaration { get; }

    [GeneratedRegex(@"<(!doctype html|html|body)\b|^<(table|pre)\b", Options)]
    private static partial Regex Html { get; }

    /// <summary>Null for any other file. Tags may also stand above a table, but its last row does not end with one.</summary>
    public static Markup? Of(SourceFile file)
    {
        if (!file.Start.Contains((byte)'<') || !XmlText.Decode(file.Start).StartsWith('<'))
        {
            return null;
        }

        var start = XmlText.Decode(file.Read(0, Math.Min(file.Length, StartBytes), "its start"));
        var end = file.Read(Math.Max(0, file.Length - EndBytes), Math.Min(file.Length, EndBytes), "its end");

        // UTF-16 and UTF-32 only pad the bracket with zeros. A web page is seldom well-formed XML.
        return end.LastOrDefault(symbol => symbol > ' ') == '>' || Declaration.IsMatch(start)
            ? new(XmlText.RootOf(file)?.ToUpperInvariant() ?? (Html.IsMatch(start) ? "HTML" : null))
            : null;
    }
}
