using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>Long series in few points.</summary>
internal static class Trace
{
    /// <summary>
    /// The least and greatest value of each of so many slices, in their order. Unlike every nth value, it loses no spike.
    /// </summary>
    public static List<DataPoint> Extremes(ReadOnlySpan<double> values, int slices, Func<int, double> placeOf)
    {
        var points = new List<DataPoint>();
        slices = Math.Min(slices, values.Length);
        for (var slice = 0; slice < slices; slice++)
        {
            var (from, to) = ((int)((long)slice * values.Length / slices), (int)((slice + 1L) * values.Length / slices));
            var (least, greatest) = (from, from);
            for (var i = from + 1; i < to; i++)
            {
                least = values[i] < values[least] ? i : least;
                greatest = values[i] > values[greatest] ? i : greatest;
            }

            var (first, last) = (Math.Min(least, greatest), Math.Max(least, greatest));
            points.Add(new(placeOf(first), values[first]));
            if (last > first)
            {
                points.Add(new(placeOf(last), values[last]));
            }
        }

        return points;
    }

    /// <summary>A curve through evenly spaced values of its argument.</summary>
    public static IEnumerable<DataPoint> Curve(double from, double to, Func<double, DataPoint> at, int steps = 120) =>
        Enumerable.Range(0, steps + 1).Select(i => at(from + ((to - from) * i / steps)));
}
