using System.Globalization;

namespace Biosweep.Hub.Pages.Recordings;

/// <summary>Round times, in seconds for a short recording and as on a clock for a long one.</summary>
internal static class TimeAxis
{
    private const double LongestInSeconds = 120;

    private static readonly double[] Steps =
    [
        .. new[] { 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1 }.SelectMany(unit => new[] { unit, 2 * unit, 5 * unit }),
        10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400,
    ];

    /// <summary>At most so many, none so near an end that its text would be cut.</summary>
    public static IEnumerable<(double Seconds, string Text)> Ticks(double from, double to, double length, int most)
    {
        var least = (to - from) / most;
        var step = Steps.FirstOrDefault(known => known >= least, Math.Ceiling(least / Steps[^1]) * Steps[^1]);
        return Enumerable.Range(0, most + 1)
            .Select(i => (Math.Ceiling(from / step) + i) * step)
            .Where(seconds => seconds < to - (0.4 * least) && seconds > from + (0.4 * least))
            .Select(seconds => (seconds, Text(seconds, step, length)));
    }

    /// <summary>With the decimals that tell times a <paramref name="step"/> apart.</summary>
    public static string Text(double seconds, double step, double length)
    {
        var decimals = Math.Clamp((int)Math.Ceiling(-Math.Log10(step) - 1e-9), 0, 6);
        seconds = Math.Round(seconds, decimals);
        var fraction = decimals > 0 ? "." + new string('0', decimals) : "";
        return length <= LongestInSeconds
            ? $"{seconds.ToString("0" + fraction, CultureInfo.InvariantCulture)} s"
            : Sentence.Of($"{(long)(seconds / 3600)}:{(long)(seconds / 60) % 60:00}:")
                + (seconds % 60).ToString("00" + fraction, CultureInfo.InvariantCulture);
    }
}
