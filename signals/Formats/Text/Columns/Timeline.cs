using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>Places a table's rows in time, from its repeated headers and from the jumps of a regular time column.</summary>
internal static class Timeline
{
    /// <summary>Where recording paused. A pause whose length the file does not give is shown with none.</summary>
    public static List<Discontinuity> Pauses(Header header, IReadOnlyList<Block> blocks, TimeColumn? time, double rate)
    {
        List<Discontinuity> pauses = [];
        var headers = blocks.DistinctBy(block => block.Row).ToDictionary(block => block.Row, block => block.Header);
        var (above, aboveRow) = (header, 0);
        foreach (var row in headers.Keys.Union(time?.Axis?.Jumps ?? []).Where(row => row > 0).Order())
        {
            // In samples, beyond the one step that is due.
            double? gap = time is { Axis: { } axis } && row < time.Length
                ? ((time.Times[row] - time.Times[row - 1]) / axis.Step) - 1
                : null;
            var (slack, block) = (0.5, headers.GetValueOrDefault(row));
            if (block is not null)
            {
                if ((block.Start - above.Start) * rate is > 0 and var apart && (!(gap > -slack) || block.MarksPause))
                {
                    // A header rounds its interval, and the error grows with the length of the block.
                    (gap, slack) = (apart - (row - aboveRow), 1 + ((row - aboveRow) * 0.002));
                }

                (above, aboveRow) = (block, row);
            }

            if (block is { MarksPause: true } || !(gap is { } size && Math.Abs(size) < slack))
            {
                pauses.Add(new(row, SecondsAt(row, pauses, rate) + (gap is > 0 and < 1e15 ? gap.Value / rate : 0)));
            }
        }

        return pauses;
    }

    /// <summary>A row's time from the first row.</summary>
    public static double SecondsAt(int row, List<Discontinuity> pauses, double rate)
    {
        var found = pauses.BinarySearch(new(row, 0), Comparer<Discontinuity>.Create((a, b) => a.Sample.CompareTo(b.Sample)));
        var last = (found < 0 ? ~found - 1 : found) is >= 0 and var index ? pauses[index] : default;
        return last.Seconds + ((row - last.Sample) / rate);
    }
}
