using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;

namespace Biosweep.Signals.Formats.Arrays;

/// <summary>A series that holds times or sample numbers rather than a signal.</summary>
/// <param name="Rate">The mean rate that it implies; null if it counts samples, or its unit cannot be told.</param>
/// <param name="IsRegular">Whether no stamp is more than half a step from where that rate puts it.</param>
/// <param name="UnitIsKnown">Whether its name gives its unit. If not, seconds are assumed.</param>
internal sealed record TimeVector(double? Rate, bool IsRegular, bool UnitIsKnown)
{
    private const int FewestUnnamed = 16;

    // Steps in seconds for any EMG or ECG. Larger ones are more likely to be milliseconds or ticks.
    private const double LongestStep = 0.021;

    private static readonly string[] Names =
    [
        "t", "ts", "tm", "tt", "time", "times", "timestamp", "timestamps", "timevector", "timevec", "tvec", "timeaxis",
        "tiempo", "tempo", "temps", "zeit", "index", "idx", "stamp", "stamps",
    ];

    private static readonly string[] Units = ["s", "sec", "seconds", "ms", "msec", "milliseconds", "us", "microseconds", "ns"];

    /// <summary>How many of a unit of time make a second; null for any other word.</summary>
    public static double? PerSecond(string unit) => unit switch
    {
        "s" or "sec" or "seconds" => 1,
        "ms" or "msec" or "milliseconds" => 1e3,
        "us" or "microseconds" => 1e6,
        "ns" => 1e9,
        _ => null,
    };

    /// <summary>Whether a variable has a name such as <c>t</c>, <c>times</c> or <c>emg_time</c>.</summary>
    public static bool IsTimeName(VariablePath path) =>
        Names.Contains(path.Key) || UnitIn(path.Key) is not null || Vocabulary.HasTimeWord(path.Name);

    /// <summary>
    /// The time vector that a series is, or null: one named as time that never falls, or any that rises in even steps.
    /// </summary>
    public static TimeVector? Of(Numbers series, VariablePath path)
    {
        var (unit, named, values) = (UnitIn(path.Key), IsTimeName(path), ValueRange.Of(series.Raw));

        // Stamps that wrap around or have holes give no rate, but are still no signal.
        var isTime = (path.Key.StartsWith("time", StringComparison.Ordinal) && (unit is not null || Names.Contains(path.Key)))
            || (named && SeldomFalls(values));
        var unusable = isTime ? new TimeVector(null, false, false) : null;

        // Most signals fall within their first few samples, which saves reading on.
        var start = ValueRange.Of(series.ToSamples(count: Math.Min(series.Length, 256)));
        if (series.Length < (named ? 2 : FewestUnnamed) || !Rises(start))
        {
            return unusable;
        }

        // Some writers pad the times of shorter channels with zeros.
        var times = values.TrimEnd(time => time == 0);
        if (times.Length < 2 || !Rises(times) || times[^1] == times[0])
        {
            return unusable;
        }

        var (first, step, regular) = (times[0], (times[^1] - times[0]) / (times.Length - 1), true);
        for (var i = 0; i < times.Length && regular; i++)
        {
            regular = Math.Abs(times[i] - first - (i * step)) <= step / 2;
        }

        var rate = unit is not null ? PerSecond(unit) / step : step <= LongestStep ? 1 / step : null;
        return named || regular || MostlyRises(times)
            ? new(rate is { } hertz && Limits.IsRate(hertz) ? RoundOffNoise(hertz) : null, regular, unit is not null)
            : null;
    }

    private static string? UnitIn(string key) => Names.Contains(key)
        ? null
        : Array.Find(Units, unit => key.EndsWith(unit, StringComparison.Ordinal) && Names.Contains(key[..^unit.Length]));

    private static bool SeldomFalls(ValueRange values)
    {
        var (rises, falls) = (0, 0);
        for (var i = 1; i < values.Length; i++)
        {
            (rises, falls) = (rises + (values[i] > values[i - 1] ? 1 : 0), falls + (values[i] < values[i - 1] ? 1 : 0));
        }

        return rises > 50 * falls;
    }

    private static bool Rises(ValueRange values)
    {
        values = values.TrimEnd(value => value == 0);
        for (var i = 1; i < values.Length; i++)
        {
            if (!(values[i] >= values[i - 1]))
            {
                return false;
            }
        }

        return true;
    }

    // A staircase, such as the number of a repetition, is not time.
    private static bool MostlyRises(ValueRange times)
    {
        var steps = 0;
        for (var i = 1; i < times.Length; i++)
        {
            steps += times[i] > times[i - 1] ? 1 : 0;
        }

        return steps > times.Length / 2;
    }

    // Rounding in the stamps must not make 1000 Hz differ from file to file.
    private static double RoundOffNoise(double rate) =>
        Math.Abs((Math.Round(rate) / rate) - 1) < 1e-6 ? Math.Round(rate) : Math.Round(rate, 6);
}
