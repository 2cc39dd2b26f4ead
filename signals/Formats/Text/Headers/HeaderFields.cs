using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>Reads a header's keys and values: the rate, and lists of the channels' names and units.</summary>
internal sealed partial class HeaderFields
{
    private const int LongestChannelLine = 1000;

    private readonly List<Heading> _described = [];
    private readonly List<RateStatement> _statements = [];
    private string?[] _names = [];
    private string?[] _units = [];
    private string?[] _rangeUnits = [];
    private double?[] _rates = [];

    public static Header Read(IReadOnlyList<string> lines, Dialect dialect)
    {
        var found = new HeaderFields();
        string[] above = [];
        foreach (var line in lines)
        {
            var cells = dialect.Split(line);
            if (!found.TryDescription(line.Trim().Trim('"')) && !found.TryList(line, dialect))
            {
                // Between cells, a comma is no decimal mark.
                found.Note(RateStatement.Find(dialect.Separator == ' ' ? line : string.Join('\t', cells)));
                found.ReadRatesAfterKey(cells);
                found.ReadValuesUnderKeys(above, cells);
            }

            above = cells;
        }

        return found.ToHeader();
    }

    // A line for each channel, such as: Channel 1: 'RF', 5681 values, engineering units: mV.
    private bool TryDescription(string line)
    {
        if (line.Length > LongestChannelLine || Description.Match(line) is not { Success: true } match)
        {
            return false;
        }

        var unit = UnitKey.Match(line) is { Success: true } key ? UnitNames.Read(key.Groups["unit"].Value) : null;
        if (match.Groups["digital"].Success)
        {
            _described.Add(new() { Meaning = Meaning.Remark });
        }
        else if (unit is not null || match.Groups["number"].Success)
        {
            var named = HeadingText.Read(match.Groups["name"].Value);
            _described.Add(new(named.Name, unit ?? named.Unit, RateStatement.Find(line)?.Hertz));
        }
        else
        {
            return false;
        }

        return true;
    }

    // A key, then a value for each channel.
    private bool TryList(string line, Dialect dialect)
    {
        if (ListKey.Match(line) is not { Success: true } key)
        {
            return false;
        }

        var rest = line[key.Length..];
        var values = rest.Contains('\t') ? Cells.Split(rest, '\t')
            : dialect.Separator != ' ' && rest.Contains(dialect.Separator) ? dialect.Split(rest)
            : Cells.Split(rest, ',');
        if (key.Groups["names"].Success)
        {
            _names = Array.ConvertAll(values, value => Vocabulary.IsFreeText(value) ? "" : Vocabulary.Clean(value));
        }
        else if (key.Groups["units"].Success)
        {
            // LabChart writes * where the unit is that of the Range= line.
            _units = Array.ConvertAll(values, value => value == "*" ? null : UnitNames.Read(value) ?? "");
        }
        else
        {
            _rangeUnits = Array.ConvertAll(values, value => value.Split(' ', 2) is [_, var unit]
                ? UnitNames.Read(unit) : null);
        }

        return true;
    }

    private void ReadRatesAfterKey(string[] cells)
    {
        double?[] rates =
        [
            .. cells.Skip(1).Where(cell => cell.Length > 0).Select(cell => RateStatement.Find($"{cells[0]}\t{cell}")?.Hertz)
                .TakeWhile(rate => rate is not null),
        ];
        _rates = rates.Distinct().Count() > 1 ? rates : _rates;
    }

    // A row of keys with a row of values under it.
    private void ReadValuesUnderKeys(string[] keys, string[] values)
    {
        if (keys.Length < 2 || keys.Length != values.Length || keys.Any(key => CellValue.Of(key).Kind == CellKind.Number))
        {
            return;
        }

        foreach (var (key, value) in keys.Zip(values))
        {
            if (CellValue.Of(value).Kind == CellKind.Number)
            {
                Note(RateStatement.Find($"{key}\t{value}"));
            }
            else if (key is "unit" or "units" && UnitNames.IsUnit(value))
            {
                _units = [value];
            }
        }
    }

    private void Note(RateStatement? statement)
    {
        if (statement is { } stated)
        {
            _statements.Add(stated);
        }
    }

    private Header ToHeader()
    {
        // Without names to line up with, empty cells are those under columns of time, or padding.
        _names = _names[..(Array.FindLastIndex(_names, name => name != "") + 1)];
        _units = _names.Length > 0 ? _units : [.. _units.Where(unit => unit != "")];
        var common = _units is [{ Length: > 0 } only] && UnitNames.IsUnit(only) ? only : null;
        var count = _names.Length > 0 ? _names.Length : Math.Max(_units.Length > 1 ? _units.Length : 0, _rates.Length);
        var anyExplicit = _statements.Exists(statement => statement.Explicit);
        return new()
        {
            Channels = _described.Count > 0 ? _described : [.. Enumerable.Range(0, count).Select(Listed)],
            Rates = _rates.Length > 0
                ? [.. _rates.OfType<double>().Distinct()]
                : [.. _statements.Where(stated => stated.Explicit == anyExplicit).Select(stated => stated.Hertz).Distinct()],
            Unit = common,
        };

        Heading Listed(int i) => new(
            _names.ElementAtOrDefault(i) is { Length: > 0 } name ? name : null,
            (_units.ElementAtOrDefault(i) ?? _rangeUnits.ElementAtOrDefault(i)) is { Length: > 0 } unit ? unit : null,
            _rates.Length == count ? _rates[i] : null);
    }

    [GeneratedRegex(@"^[#% ]*((?<digital>digitals)\b|(channel|ch|signal|label) ?(?<number>\d+)? ?[:=] *"
        + @"('(?<name>[^']*)'|(?<name>[^,;\t]*?)(?=$|[,;\t]| (sampl\w+ \w+|units?) ?[:=])))", Vocabulary.Options)]
    private static partial Regex Description { get; }

    [GeneratedRegex(@"(?<!domain )\bunits? ?[:=] *(?<unit>[^\s,;]+)", Vocabulary.Options)]
    private static partial Regex UnitKey { get; }

    [GeneratedRegex(@"^[#% ""]*((?<names>channel[ _]?(title|name|label)s?|labels|columns)|(?<units>unit[ _]?names?"
        + $@"|y_unit_label|{UnitNames.KeyWords})|range(?==))( *[:=：]+""? *[\t,;]?|""? *[\t,;])", Vocabulary.Options)]
    private static partial Regex ListKey { get; }
}
