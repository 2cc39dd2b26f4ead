using System.Globalization;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>The column of a long table that says which channel each row belongs to.</summary>
/// <param name="Column">That column.</param>
/// <param name="Channels">Each channel's name and rows, in order of first appearance.</param>
/// <param name="Time">The column of times or sample numbers, if there is one.</param>
internal sealed record ChannelKey(Column Column, (string Name, int[] Rows)[] Channels, Column? Time)
{
    // A label holds for longer than the largest packet of one channel's samples.
    private const int LongestPacket = 256;
    private const int FewestRows = 4;
    private const int MostUnordered = 16;

    /// <summary>Null if the table is not long.</summary>
    public static ChannelKey? Find(Table table) =>
        table.Rows == 0 ? null : table.Columns.Select(column => Try(table, column)).FirstOrDefault(key => key is not null);

    private static ChannelKey? Try(Table table, Column column)
    {
        var (heading, isText) = (column.Heading.Name ?? "", column.Kind == CellKind.Text);
        var headed = ColumnWords.ChannelKey.IsMatch(heading);
        var runs = isText ? column.Labels : NumberedRuns(column, headed);
        if (runs.Length < 2 || runs[^1].End < table.Rows || Vocabulary.IsCaseAttribute(heading))
        {
            return null;
        }

        string[] names = [.. runs.Select(run => run.Label).Distinct()];
        Column[] others = [.. table.Columns.Where(other => other.Number != column.Number && !other.Values.IsEmpty)];
        var named = headed || 2 * names.Count(ColumnWords.ChannelName.IsMatch) > names.Length;
        var alternates = runs.Length >= FewestRows * names.Length && runs.Length >= table.Rows / LongestPacket;
        var hasValue = others.Any(other => ColumnWords.Value.IsMatch(other.Heading.Name ?? ""));
        var isLabel = Vocabulary.IsLabelName(heading) || column.Heading.Meaning == Meaning.Remark;
        if (table.Rows < FewestRows * names.Length || names.All(UnitNames.IsUnit)
            || !(named || (alternates && !names.Contains("")) || (hasValue && !isLabel)))
        {
            return null;
        }

        (string Name, int[] Rows)[] channels =
        [
            .. runs.GroupBy(run => WideCharacters.Narrow(run.Label), StringComparer.OrdinalIgnoreCase)
                .Select(group => (group.Key, RowsOf(group))),
        ];
        var time = RisingColumns.Find(others.Where(other => !RisingColumns.IsRowNumber(other)), channels[0].Rows)
            ?? Array.Find(others, other => other.Heading.Meaning == Meaning.Time);
        var takesTurns = runs.Length >= 0.9 * table.Rows;
        var equallyLong = channels.All(channel => channel.Rows.Length == channels[0].Rows.Length);
        var isKey = time is null ? (named && takesTurns) || (headed && (isText || equallyLong))
            : !SharesTimes(time, runs) ? named && alternates && (isText || hasValue)
            : named || (isText && takesTurns) || (channels.All(channel => AlwaysRises(time, channel.Rows))
                && (isText || others.Any(other => other.Number != time.Number && Interleaves(other, names.Length))));
        return isKey ? new(column, channels, time) : null;
    }

    // After their first turn, new channels have higher numbers. A signal breaks that rule within a few rows.
    private static LabelRun[] NumberedRuns(Column column, bool headed)
    {
        var values = column.Values;
        if (column.Kind != CellKind.Number || values.Length < 2 || RisingColumns.IsRowNumber(column)
            || !(headed || (column.Heading.Meaning is Meaning.Unnamed or Meaning.Unknown && values[1] == values[0] + 1)))
        {
            return [];
        }

        Dictionary<double, string> names = [];
        List<LabelRun> runs = [];
        for (var (start, highest) = (0, -1.0); start < values.Length; start = runs[^1].End)
        {
            var value = values[start];
            var mayBeNew = value > highest || (headed && value >= 0 && names.Count == runs.Count && runs.Count < MostUnordered);
            if (mayBeNew && double.IsInteger(value) && names.Count < Limits.Channels)
            {
                (highest, names[value]) = (Math.Max(highest, value), value.ToString(CultureInfo.InvariantCulture));
            }

            if (!names.TryGetValue(value, out var name))
            {
                return [];
            }

            runs.Add(new(start, values[start..].IndexOfAnyExcept(value) is > 0 and var run ? start + run : values.Length, name));
        }

        return [.. runs];
    }

    private static int[] RowsOf(IEnumerable<LabelRun> runs)
    {
        List<int> rows = [];
        foreach (var run in runs)
        {
            for (var row = run.Start; row < run.End; row++)
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    // Where the channel changes, time stays or goes back. Where a label changes, it runs on.
    private static bool SharesTimes(Column time, LabelRun[] runs) => 4 * runs.Skip(1).Count(
        run => run.Start < time.Values.Length && time.Values[run.Start] <= time.Values[run.Start - 1]) >= runs.Length;

    private static bool AlwaysRises(Column time, int[] rows) => rows[^1] < time.Values.Length
        && rows.Zip(rows.Skip(1)).All(step => time.Values[step.Second] > time.Values[step.First]);

    /// <summary>Whether values are nearer to those so many rows up than to the last, as when channels take turns.</summary>
    public static bool Interleaves(Column column, int channels)
    {
        var values = column.Values;
        var (near, far) = (0.0, 0.0);
        for (var row = channels; row < values.Length; row++)
        {
            var (own, other) = (Math.Abs(values[row] - values[row - channels]), Math.Abs(values[row] - values[row - 1]));
            (near, far) = double.IsNaN(own + other) ? (near, far) : (near + own, far + other);
        }

        return near < 0.8 * far;
    }
}
