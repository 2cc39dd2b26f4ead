using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>What a column is for.</summary>
internal enum ColumnRole
{
    /// <summary>Text, remarks, or nothing at all.</summary>
    None,
    Signal,
    Time,
    Counter,
}

/// <summary>Tells times and counters from signals. A name is not enough: the values must rise too.</summary>
internal static class ColumnRoles
{
    // A signal can rise for a few samples, or for a few dozen, but not by even steps.
    private const int LongRise = 100;
    private const int FewestPackets = 16;

    public static ColumnRole[] Assign(TextSource source, Table table)
    {
        var roles = new ColumnRole[table.Columns.Count];
        var alone = table.Columns.Count(column => column.Kind != CellKind.Empty) == 1;
        var leading = true;
        foreach (var (i, column) in table.Columns.Index())
        {
            roles[i] = column.Values.IsEmpty || column.Heading.Meaning == Meaning.Remark ? ColumnRole.None
                : column.Kind == CellKind.Clock ? ColumnRole.Time
                : column.Heading.Meaning == Meaning.Signal || (alone && !IsNamedTime(column)) ? ColumnRole.Signal
                : RoleByValues(source, column, leading, table.Blocks.Count);
            leading &= roles[i] != ColumnRole.Signal;
        }

        // A time column under an unfamiliar heading may also come last.
        if (!leading && !roles.Contains(ColumnRole.Time) && table.Columns[^1] is { Heading.Meaning: Meaning.Unknown } end
            && roles.Count(role => role == ColumnRole.Signal) > 1 && roles[^1] == ColumnRole.Signal
            && StepCounts.Of(end.Values) is { IsWhole: false } steps && steps.Rises == steps.Steps && IsRegular(end))
        {
            roles[^1] = TakeForTime(source, end);
        }

        // If every column rises, the last one is taken for the signal.
        var last = table.Columns.LastOrDefault(column => column.Kind != CellKind.Empty);
        if (leading && last is { Kind: CellKind.Number, Values.IsEmpty: false }
            && last.Heading.Meaning != Meaning.Counter && !IsNamedTime(last))
        {
            roles[table.Columns.ToList().IndexOf(last)] = ColumnRole.Signal;
        }

        return roles;
    }

    /// <summary>The length of the unit in which stamps count from 1970, or null if they are no such stamps.</summary>
    public static double? EpochUnit(ValueRange stamps) => FirstStamp(stamps) switch
    {
        > 6e8 and < 4e9 => 1,
        > 6e11 and < 4e12 => 1e-3,
        > 6e14 and < 4e15 => 1e-6,
        > 6e17 and < 4e18 => 1e-9,
        _ => null,
    };

    private static ColumnRole RoleByValues(TextSource source, Column column, bool leading, int restarts)
    {
        var steps = StepCounts.Of(column.Values);
        var advances = steps.Rises > 0 && steps.Falls <= restarts + (steps.Steps / 50) + (steps.Rises > 8 ? 1 : 0);
        var counts = steps.IsWhole && steps.Steps >= 2 && steps.Steady >= 0.85 * steps.Steps;
        var ramp = steps.Steps >= 2 && steps.Steady >= steps.Steps - restarts;
        var seldomStalls = advances && steps.Falls <= restarts + (steps.Steps / 1000) && 4L * steps.Rises >= steps.Steps;
        var isLetter = column.Heading is { Name.Length: <= 2, Unit: null };
        switch (column.Heading.Meaning)
        {
            case Meaning.Time when steps.Falls > restarts + 1 + (steps.Steps / 8):
                throw source.File.Error($"Column {column.Number} is headed as time, but its values do not rise. "
                    + $"Sort the rows by time or, if it is a signal, rename it.");
            case Meaning.Time:
            case Meaning.MaybeTime when advances && (seldomStalls || leading || !isLetter):
            case not Meaning.Counter when advances && EpochUnit(column.Values) is not null:
                return ColumnRole.Time;
            case Meaning.Counter when steps.IsWhole || advances:
            case Meaning.MaybeCounter when counts || (seldomStalls && steps.Rises == steps.Steps):
            case Meaning.Unnamed when leading && counts && (steps.Usual == 1 || steps.Falls > restarts):
                return ColumnRole.Counter;
            case Meaning.Unnamed when leading ? ramp || (seldomStalls && steps.Steps >= 16) : seldomStalls && IsRegular(column):
                return ColumnRole.Time;
            case Meaning.Unknown when leading && seldomStalls && IsRegular(column):
            case Meaning.Unnamed or Meaning.Unknown when leading && steps.Falls == 0 && HasPacketStamps(column, even: true):
                return TakeForTime(source, column);
            case Meaning.MaybeTime when steps.Steps == 0 && HasPacketStamps(column, even: false):
                return ColumnRole.Time;
            default:
                return ColumnRole.Signal;
        }
    }

    private static ColumnRole TakeForTime(TextSource source, Column column)
    {
        source.Warn($"Column {column.Number} rises by even steps, so it was taken for time or an index.");
        return ColumnRole.Time;
    }

    private static bool IsNamedTime(Column column) => column.Heading.Meaning == Meaning.Time
        || (column.Heading is { Meaning: Meaning.MaybeTime, Name: { } name } && (name is "t" || Vocabulary.HasTimeWord(name)));

    // Unlike packets, the levels of a label or a stimulus are few or go up by one.
    private static bool HasPacketStamps(Column column, bool even) =>
        !Vocabulary.IsLabelName(column.Heading.Name) && PacketStamps.Of(column.Values) is { Stamps: var stamps } packets
        && StepCounts.Of(ValueRange.Of(stamps)) is { Falls: 0 } steps
        && (!even || (stamps.Length >= FewestPackets && steps.Usual != 1 && packets.Fit() is not null));

    private static double FirstStamp(ValueRange stamps) =>
        stamps.IndexOfAnyExcept(double.NaN) is >= 0 and var first ? stamps[first] : double.NaN;

    private static bool IsRegular(Column column) =>
        column.Values.Length >= LongRise && TimeAxis.Fit(column.Values, []) is not null;
}
