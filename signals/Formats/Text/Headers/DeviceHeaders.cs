using System.Text.Json;
using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>The few things in makers' headers that no general rule could know.</summary>
internal static partial class DeviceHeaders
{
    public static Header Amend(Header header, string[] lines, TableShape shape)
    {
        var first = lines.FirstOrDefault() ?? "";
        return first.Contains("OpenSignals", StringComparison.Ordinal) ? OpenSignals(header, lines, shape)
            : first.Contains("OpenBCI", StringComparison.Ordinal) ? OpenBci(header, lines, shape)
            : ValueOf("Interval=") is not null ? header with { MarksPause = true, Start = ValueOf("ExcelDateTime=") * 86_400 }
            : ValueOf("Delta_X") is not null ? header with { Start = ValueOf("Time") + ValueOf("X0") }
            : header.Rates.Count == 0 && header.Names.Contains("Frame", StringComparer.OrdinalIgnoreCase)
                ? Vicon(header, lines, shape)
            : Biopac(header, lines);

        double? ValueOf(string key) =>
            Array.FindLast(lines, line => line.StartsWith(key, StringComparison.Ordinal)) is { } line
            && shape.Dialect.Split(line[key.Length..].TrimStart('\t', ',', ';', ' ')) is [var cell, ..]
            && CellValue.Of(cell.Split(' ')[0]).Value is var value && double.IsFinite(value) ? value : null;
    }

    // The rate stands alone, under the name of the section.
    private static Header Vicon(Header header, string[] lines, TableShape shape) =>
        lines.TakeLast(4).Select(shape.Dialect.Split).Where(shape.IsSingleCell)
            .Select(cells => CellValue.Of(string.Concat(cells)).Value)
            .LastOrDefault(Limits.IsRate) is > 0 and var rate ? header with { Rates = [rate] } : header;

    // "0.5 msec/sample" and "3 channels", then a line for each channel's name and one for its unit.
    private static Header Biopac(Header header, string[] lines)
    {
        var at = Array.FindIndex(lines, line => line.Contains("sec/sample", StringComparison.OrdinalIgnoreCase));
        if (at < 0 || ChannelCount.Match(lines.ElementAtOrDefault(at + 1) ?? "") is not { Success: true } match)
        {
            return header;
        }

        var count = (int)CellValue.Of(match.Groups["count"].Value).Value;
        string[] rest = [.. lines.Skip(at + 2).Select(line => Cells.Unquote(line.TrimEnd('\t', ',', ';')))];
        var headings = Array.FindLastIndex(rest, line => BiopacHeadings.IsMatch(line));
        var pairs = (headings < 0 ? rest.Length : headings) == 2 * count;
        return header with
        {
            Channels = pairs
                ? [.. rest.Chunk(2).Take(count)
                    .Select(pair => new Heading(Vocabulary.Clean(pair[0]), UnitNames.Read(pair[1])))]
                : [],
            Columns = headings < 0 ? [] : [.. header.Columns.Select((column, i) => pairs && i >= header.Columns.Count - count
                ? new() { Meaning = Meaning.Signal }
                : column)],
            HasCountRow = headings >= 0 && headings == rest.Length - 1,
        };
    }

    // Early versions have no headings: a counter, the channels, then auxiliary inputs and time stamps.
    private static Header OpenBci(Header header, string[] lines, TableShape shape)
    {
        header = header with { Saturation = 187_500 };
        var count = lines.Select(line => ChannelCount.Match(line)).FirstOrDefault(match => match.Success)?.Groups["count"];
        return header.Columns.Count > 0 ? header : header with
        {
            Columns = [new() { Meaning = Meaning.Counter }, .. Enumerable.Repeat(Heading.None, shape.Width - 1)],
            MainChannels = count is null ? null : (int)CellValue.Of(count.Value).Value,
        };
    }

    // A line of JSON describes each device, and their columns follow one another in order of position.
    private static Header OpenSignals(Header header, string[] lines, TableShape shape)
    {
        try
        {
            using var json = JsonDocument.Parse(lines.ElementAtOrDefault(1)?.Trim('#', ' ', '\t') ?? "");
            Heading[] columns =
            [
                .. json.RootElement.EnumerateObject().Select(device => device.Value)
                    .OrderBy(device => device.TryGetProperty("position", out var position) ? position.GetDouble() : 0)
                    .SelectMany(device => device.GetProperty("column").EnumerateArray().Select(column =>
                        OpenSignalsColumn(Vocabulary.Clean(column.ToString()), device.GetProperty("sampling rate").ToString()))),
            ];
            var fits = columns.Length >= shape.Needed && columns.Length <= shape.Width;
            return new() { Columns = fits ? columns : [], HeadingsMismatch = !fits, Rates = fits ? [] : header.Rates };
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return header with { HeadingsMismatch = true };
        }
    }

    private static Heading OpenSignalsColumn(string name, string rate) => name is "DI" or ['I' or 'O', >= '0' and <= '9']
        ? new(name) { Meaning = Meaning.Remark }
        : new(name, Rate: CellValue.Of(rate).Value is var hertz && Limits.IsRate(hertz) ? hertz : null);

    [GeneratedRegex(@"^(?<count>[0-9]{1,4}) channels?\b|number of channels = (?<count>[0-9]{1,4})\b", Vocabulary.Options)]
    private static partial Regex ChannelCount { get; }

    [GeneratedRegex(@"^(\p{L}+\W+)?(CH\d+\W*)+$", RegexOptions.ExplicitCapture)]
    private static partial Regex BiopacHeadings { get; }
}
