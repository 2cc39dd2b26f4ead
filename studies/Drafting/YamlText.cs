using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Biosweep.Signals;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Drafting;

/// <summary>Values as a drafted study spells them.</summary>
internal static class YamlText
{
    public static string Number(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>The first few of users' texts, fit to stand in a comment.</summary>
    public static string Some(IEnumerable<string> texts) => Spelling.Printable(Spelling.Tidy(Wording.Few(texts, most: 8)));

    public static string List(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Scalar))}]";

    public static string Channel(ChannelChoice choice) => choice.Name is { } name ? Scalar(name) : choice.ToString();

    /// <summary>Users' text, in quotes unless every YAML tool takes it for the same text without them.</summary>
    public static string Scalar(string text) =>
        text.Length > 0 && char.IsLetter(text[0]) && text.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' or '/')
        && text.ToLowerInvariant() is not ("true" or "false" or "yes" or "no" or "on" or "off" or "null")
            ? text
            : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
