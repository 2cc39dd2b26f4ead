namespace Biosweep.Signals.Beats;

/// <summary>The time from <paramref name="Start"/> up to <paramref name="End"/>, in seconds.</summary>
internal readonly record struct TimeRange(double Start, double End)
{
    public double Seconds => End - Start;

    public bool Contains(double time) => time >= Start && time < End;

    /// <summary>The part that lies within another range. If there is none, its length is 0 or less.</summary>
    public TimeRange Within(TimeRange other) => new(Math.Max(Start, other.Start), Math.Min(End, other.End));

    /// <summary>The ranges in order of time, with those joined that overlap or lie within <paramref name="gap"/>.</summary>
    public static List<TimeRange> Merge(IEnumerable<TimeRange> ranges, double gap)
    {
        var merged = new List<TimeRange>();
        foreach (var range in ranges.OrderBy(range => range.Start))
        {
            if (merged.Count > 0 && range.Start <= merged[^1].End + gap)
            {
                merged[^1] = merged[^1] with { End = Math.Max(merged[^1].End, range.End) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return merged;
    }

    /// <summary>The parts of some ranges that none of the others covers, in order of time.</summary>
    public static List<TimeRange> Except(IEnumerable<TimeRange> ranges, IEnumerable<TimeRange> others)
    {
        var (left, holes, next) = (new List<TimeRange>(), Merge(others, 0), 0);
        foreach (var range in Merge(ranges, 0))
        {
            var start = range.Start;
            for (; next < holes.Count && holes[next].End < range.End; next++)
            {
                left.Add(new(start, holes[next].Start));
                start = Math.Max(start, holes[next].End);
            }

            left.Add(new(start, next < holes.Count ? Math.Min(range.End, holes[next].Start) : range.End));
        }

        return left.FindAll(range => range.Seconds > 0);
    }
}
