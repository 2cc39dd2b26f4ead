using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>A column of times, and what it says of the rate.</summary>
internal sealed class TimeColumn
{
    // With no unit, a longer step could as well be in milliseconds: 0.5 is 2 Hz or 2 kHz.
    private const double LongestStepInSeconds = 0.05;

    // Two rates agree if they differ by less than this fraction.
    private const double Agreement = 0.01;

    private readonly Column _column;
    private readonly double? _unit;
    private readonly PacketStamps? _packets;

    public TimeColumn(Column column, IReadOnlyList<int> blocks, bool mayBePadded)
    {
        var times = column.Values;
        if (column.Kind == CellKind.Clock)
        {
            CarryOverMidnight(times);
        }

        FillLostStamps(times);

        // Some exports fill out their shorter channels with zeros, times and all.
        Length = mayBePadded && times.TrimEnd(time => time == 0) is [_, .., > 0] stamps ? stamps.Length : times.Length;
        IsPadded = Length < times.Length;
        _column = column;
        _unit = column.Kind == CellKind.Clock ? 1 : UnitNames.SecondsIn(column.Heading.Unit)
            ?? UnitNames.SecondsIn(column.Heading.Name) ?? ColumnRoles.EpochUnit(times);
        Axis = TimeAxis.Fit(Times, blocks);
        _packets = Axis is null ? PacketStamps.Of(Times) : null;
        if (_packets?.Fit() is { } axis)
        {
            Axis = axis;
            _packets.Spread(times[..Length], axis.Step);
        }
    }

    public int Length { get; }

    public bool IsPadded { get; }

    /// <summary>Null if the times are not regular.</summary>
    public TimeAxis? Axis { get; }

    public ValueRange Times => _column.Values[..Length];

    /// <summary>The rate of a channel with these times, or null if the file does not give it.</summary>
    /// <param name="source">Takes the warnings.</param>
    /// <param name="stated">The header's rate, which counts for more than the stamps.</param>
    /// <param name="given">The user's rate, which decides between the two.</param>
    /// <param name="hasOther">Whether the caller has another rate to fall back on, so that no warning is due.</param>
    public double? RateFor(TextSource source, double? stated, double? given, bool hasOther)
    {
        var number = _column.Number;
        var measured = _unit is { } unit ? Axis?.Rate(unit) : null;
        if (stated is not null)
        {
            if (measured is null || _packets is not null || Agree(measured, stated))
            {
                return stated;
            }

            if (Agree(measured, given))
            {
                return measured;
            }

            source.Warn($"The header's rate, {stated:G6} Hz, is used, but the times in column {number} give {measured:G6} Hz. "
                + $"If they are right, give that rate (--rate, or rate_hz in a manifest).");
            return stated;
        }

        if (measured is not null || given is not null)
        {
            // The stamps of packets are too few to improve on the user's rate.
            return _packets is not null && Agree(measured, given) ? null : measured;
        }

        if (Axis is { Step: <= LongestStepInSeconds })
        {
            return Axis.Rate(1);
        }

        if (hasOther)
        {
            return null;
        }

        if (Axis is not null)
        {
            source.Warn($"Column {number} rises by {Axis.Step:G6} a row, but has no unit, so it gives no rate. "
                + $"Head it \"time (ms)\" or \"time (s)\", or give the rate.");
        }
        else if ((_packets?.RoughStep() ?? TimeAxis.RoughStep(Times)) * _unit is > 0 and var step)
        {
            source.Warn($"The times in column {number} are too uneven to give the rate. They suggest about {1 / step:F0} Hz.");
        }
        else
        {
            source.Warn($"Column {number} was taken for time, but is too uneven to give the rate.");
        }

        return null;
    }

    private static bool Agree(double? rate, double? other) => rate / other is > 1 - Agreement and < 1 + Agreement;

    // A few missing stamps are filled in, so that they do not make a regular column look uneven.
    private static void FillLostStamps(ValueRange times)
    {
        var (lost, step) = (0, TimeAxis.RoughStep(times));
        for (var i = 0; i < times.Length; i++)
        {
            lost += double.IsNaN(times[i]) ? 1 : 0;
        }

        for (var i = 0; i < times.Length && lost > 0 && lost <= 1 + (times.Length / 50); i++)
        {
            if (double.IsNaN(times[i]))
            {
                times[i] = i > 0 ? times[i - 1] + step : times[Math.Min(1, times.Length - 1)] - step;
            }
        }
    }

    private static void CarryOverMidnight(ValueRange times)
    {
        const double Day = 86_400;
        var (days, previous) = (0.0, double.NaN);
        for (var i = 0; i < times.Length; i++)
        {
            days += times[i] + days < previous - (0.75 * Day) ? Day : 0;
            times[i] += days;
            previous = double.IsNaN(times[i]) ? previous : times[i];
        }
    }
}
