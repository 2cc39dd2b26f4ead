namespace Biosweep.Reports.Figures;

/// <summary>The units of features, for their axes.</summary>
internal static class FeatureUnits
{
    /// <summary>Arbitrary units, as papers call those of a signal with no calibration.</summary>
    public const string Unknown = "a.u.";

    /// <param name="feature">Such as <c>sodp.q1</c>.</param>
    /// <param name="signal">The unit of the samples, if all recordings have the same.</param>
    public static string Of(string feature, string? signal) => feature.Split('.') switch
    {
        ["sodp", ['q', _] or ['c', 't', 'm', ..]] => "% of points",
        ["entropy", var name] when name.StartsWith("shannon", StringComparison.Ordinal) => "nats",
        ["geometry", "amo"] => "samples",
        ["geometry", "amo_percent" or "normal_deviation" or "exponential_deviation"] => "%",
        ["geometry", "duration_mean" or "duration_sd"] => "ms",
        ["classic", "rms" or "mav"] => signal ?? Unknown,
        ["classic", "waveform_length"] => $"{signal ?? Unknown}/s",
        ["classic", "zero_crossings" or "slope_changes"] => "per second",
        ["classic", "mean_frequency" or "median_frequency"] => "Hz",
        ["classic", "median_frequency_slope"] => "Hz/s",
        ["rhythm", _] or ["contrast", "size" or "steepness"] => "log ratio",
        ["contrast", _] => "correlation",
        _ => "unitless",
    };
}
