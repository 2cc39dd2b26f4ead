using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Xml;

/// <summary>Parses XML with no DTD and nothing from outside the file. Names are compared without namespace or case.</summary>
internal static class XmlText
{
    // Room for the DTD that MUSE may write above the root.
    private const int PrologueBytes = 256 << 10;

    /// <summary>Whether a file begins with a tag. This loads no XML library, so every file can be asked.</summary>
    public static bool Begins(SourceFile file) =>
        file.Start[..Math.Min(file.Start.Length, 64)].Contains((byte)'<') && Decode(file.Start).StartsWith('<');

    /// <summary>The name of the root element; null if there is none.</summary>
    public static string? RootOf(SourceFile file)
    {
        try
        {
            using var reader = Open(Decode(file.Read(0, Math.Min(file.Length, PrologueBytes), "its start")));
            return reader.MoveToContent() == XmlNodeType.Element ? reader.LocalName : null;
        }
        catch (XmlException)
        {
            return null;
        }
    }

    public static XElement Parse(SourceFile file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            var text = Decode(bytes);
            CheckShape(file, text);
            using var reader = Open(text);
            return XElement.Load(reader);
        }
        catch (Exception error) when (error is XmlException or ArgumentException)
        {
            // The library's message may quote the file.
            var place = error is XmlException { LineNumber: > 0 and var line } ? Sentence.Of($" at line {line:N0}") : "";
            throw file.Error($"Its XML is cut short or damaged{place}, or uses an entity of a DTD. Export it again.", error);
        }
    }

    /// <summary>The elements at the end of a path of names.</summary>
    public static IEnumerable<XElement> All(this XElement element, params string[] path) => path.Aggregate(
        (IEnumerable<XElement>)[element],
        (found, name) => found.Elements().Where(child => name.Equals(child.Name.LocalName, StringComparison.OrdinalIgnoreCase)));

    public static XElement? First(this XElement element, params string[] path) => element.All(path).FirstOrDefault();

    /// <summary>The attribute of this name, or else the text of such a child; null if it is absent or blank.</summary>
    public static string? Field(this XElement? element, string name) =>
        (element?.Attribute(name)?.Value ?? element?.First(name)?.Value)?.Trim() is { Length: > 0 } text ? text : null;

    public static double? Number(this XElement? element, string name) => HeaderText.Number(element.Field(name));

    /// <summary>The bytes of Base64 text; null if it is not that.</summary>
    public static byte[]? Base64(string? text)
    {
        var bytes = new byte[text?.Length ?? 0];
        return Convert.TryFromBase64String(text ?? "", bytes, out var count) ? bytes[..count] : null;
    }

    /// <summary>Numbers with white space between them; null if there is anything else.</summary>
    public static Numbers? Digits(ReadOnlySpan<char> text)
    {
        List<double> values = [];
        foreach (var word in text.SplitAny(" \t\r\n"))
        {
            if (double.TryParse(text[word], NumberStyles.Float, CultureInfo.InvariantCulture, out var value) &&
                Math.Abs(value) < 1e15)
            {
                values.Add(value);
            }
            else if (!text[word].IsEmpty)
            {
                return null;
            }
        }

        return Numbers.Narrowest(values);
    }

    // The declared encoding is often not the one used, and carts copy control characters from a keyboard into names.
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var text = TextEncoding.DecodeFile(bytes).ToCharArray().AsSpan();
        foreach (ref var c in text)
        {
            c = c is < ' ' and not ('\n' or '\r') ? ' ' : c;
        }

        return text.Trim().ToString();
    }

    private static XmlReader Open(string text) => XmlReader.Create(
        new StringReader(text),
        new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CheckCharacters = false, IgnoreComments = true });

    // A tree takes many times the memory of its tags, and is walked by recursion.
    private static void CheckShape(SourceFile file, string text)
    {
        using var reader = Open(text);
        for (var nodes = 0L; reader.Read(); nodes += 1 + reader.AttributeCount)
        {
            if (nodes > Limits.XmlNodes || reader.Depth > Limits.TreeDepth || reader.AttributeCount > Limits.XmlAttributes)
            {
                throw file.Error($"Its XML has more than {Limits.XmlNodes:N0} nodes, {Limits.TreeDepth} levels, or " +
                    $"{Limits.XmlAttributes:N0} attributes in a tag.");
            }
        }
    }
}
