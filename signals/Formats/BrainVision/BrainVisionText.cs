using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Text;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.BrainVision;

/// <summary>A header or a marker file: sections of <c>key=value</c> lines. The comment, which comes last, is not read.</summary>
internal sealed class BrainVisionText
{
    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly SourceFile _file;

    public BrainVisionText(SourceFile file, int maxBytes)
    {
        (_file, var section) = (file, "");
        foreach (var text in TextFile.ReadAllText(file, maxBytes).AsSpan().EnumerateLines())
        {
            var line = text.Trim();
            if (line is ['[', .. var name, ']'])
            {
                section = name.ToString();
            }
            else if (line is not [';', ..] && line.IndexOf('=') is > 0 and var equals)
            {
                _values.TryAdd($"{section}/{line[..equals].Trim()}", line[(equals + 1)..].Trim().ToString());
            }

            if (section.Equals("Comment", StringComparison.OrdinalIgnoreCase))
            {
                break;
            }
        }
    }

    /// <summary>Whether the first line names this kind of file, <c>Header</c> or <c>Marker</c>, in any version's words.</summary>
    public static bool Begins(ReadOnlySpan<byte> start, string kind) =>
        start[..Math.Min(start.Length, 8)].Contains((byte)'B') &&
        TextEncoding.DecodeFile(start).Split('\r', '\n')[0].Replace(" ", "", StringComparison.Ordinal) is var line &&
        line.StartsWith("BrainVision", StringComparison.OrdinalIgnoreCase) &&
        line.Contains($"{kind}File", StringComparison.OrdinalIgnoreCase);

    /// <summary>The fields of an entry such as <c>Ch1</c>, in which <c>\1</c> stands for a comma.</summary>
    public static string?[] Fields(string? entry) =>
    [
        .. (entry ?? "").Split(',', 8, StringSplitOptions.TrimEntries)
            .Select(field => field.Length > 0 ? field.Replace(@"\1", ",", StringComparison.Ordinal) : null),
    ];

    public string? Value(string section, string key) =>
        _values.GetValueOrDefault($"{section} Infos/{key}") is { Length: > 0 } value ? value : null;

    /// <summary>A value that is one of a few words, in capitals.</summary>
    public string? Word(string section, string key) => Value(section, key)?.ToUpperInvariant();

    public long? Count(string section, string key) => Value(section, key) is not { } text ? null
        : HeaderText.Whole(text) is >= 0 and var count ? count
        : throw Bad(key);

    /// <summary>The values whose keys begin so.</summary>
    public IEnumerable<string> Entries(string section, string prefix) => _values
        .Where(entry => entry.Key.StartsWith($"{section} Infos/{prefix}", StringComparison.OrdinalIgnoreCase))
        .Select(entry => entry.Value);

    public RecordingFormatException Bad(string key) => _file.Error($"The BrainVision header has no valid {key}.");
}
