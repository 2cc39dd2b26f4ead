using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Layout;

/// <summary>Refuses text that has rows of numbers inside it but is no table: JSON, ARFF and files of settings.</summary>
internal static partial class Documents
{
    private const int StartBytes = 64 << 10;
    private const int EndBytes = 256;
    private const string Advice = "Export the samples as CSV, with a row for each sample and a column for each channel.";

    /// <summary>Refuses JSON and ARFF. A header in JSON may stand above a table, so the end counts too.</summary>
    public static void RefuseDataFormats(SourceFile file)
    {
        if (TextEncoding.DecodeFile(file.Start).AsSpan().TrimStart() is not ['{' or '[' or '@' or '#' or '%', ..])
        {
            return;
        }

        var start = TextEncoding.DecodeFile(file.Read(0, Math.Min(file.Length, StartBytes), "its start")).TrimStart();
        var length = Math.Min(file.Length, EndBytes);

        // These are ASCII, which UTF-16 and UTF-32 only pad with zeros.
        var last = (char)file.Read(file.Length - length, length, "its end").LastOrDefault(symbol => symbol > ' ');
        var unclosed = start.Count(c => c is '{' or '[') > start.Count(c => c is '}' or ']');
        var kind = Json.IsMatch(start) && (last is '}' or ']' || unclosed) ? "JSON"
            : Arff.IsMatch(start) ? "an ARFF or sktime data set, with a case in each row"
            : null;
        if (kind is not null)
        {
            throw file.Error($"It is {kind}, not a table of samples. {Advice}");
        }
    }

    /// <summary>Refuses YAML lists, and INI files whose numbers are the values of keys or a short table among them.</summary>
    public static void RefuseSettings(SourceFile file, LeadingLines top)
    {
        if (top.Run.Count > 1 && top.Run.Skip(top.Run.Count / 2).All(line => ListItem.IsMatch(top.Lines[line])))
        {
            throw file.Error($"It is YAML, not a table of samples. {Advice}");
        }

        string[] keys = [.. top.Run.Select(line => Entry.Match(top.Lines[line]).Groups["key"].Value).Where(key => key != "")];
        if (2 * keys.Distinct().Count() > top.Run.Count || (top.ExpectedRows < LeadingLines.EnoughRows
            && top.Lines.Count(Section.IsMatch) > 1 && top.Lines.Count(Entry.IsMatch) >= top.ExpectedRows))
        {
            throw file.Error($"It is a header file of keys and values, not a table of samples. Name the file that holds "
                + $"the samples, or export them as CSV.");
        }
    }

    [GeneratedRegex(@"^(\{\s*[""'}]|\[\s*([\[{""]|[-+0-9.eE]+\s*[,\]]))")]
    private static partial Regex Json { get; }

    [GeneratedRegex(@"^@(relation|problemname)\s", Vocabulary.Options | RegexOptions.Multiline)]
    private static partial Regex Arff { get; }

    [GeneratedRegex(@"^ *- \S+$")]
    private static partial Regex ListItem { get; }

    [GeneratedRegex(@"^\s*\[\p{L}[^\]]*\]\s*$")]
    private static partial Regex Section { get; }

    [GeneratedRegex(@"^\s*(?<key>\p{L}[\w .\[\]]*?)\s*(=|: )")]
    private static partial Regex Entry { get; }
}
