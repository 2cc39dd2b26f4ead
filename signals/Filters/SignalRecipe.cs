using System.Text.Json.Serialization;

namespace Biosweep.Signals.Filters;

/// <summary>How a channel is prepared for features. The steps run in the order of the properties, and null skips one.</summary>
public sealed record SignalRecipe
{
    /// <summary>The usual preparation of EMG: a band of 10 to 500 Hz.</summary>
    public static SignalRecipe Emg { get; } = new() { Band = new(10, 500) };

    /// <summary>The usual preparation of heartbeats: a band of 0.5 to 40 Hz, resampled to 256 Hz.</summary>
    public static SignalRecipe Ecg { get; } = new() { Band = new(0.5, 40), Resample = 256 };

    /// <summary>Seconds to skip at the start.</summary>
    public double Start { get; init; }

    /// <summary>Seconds to keep at the most.</summary>
    public double? Duration { get; init; }

    /// <summary>The band-pass filter's edges.</summary>
    public Band? Band { get; init; }

    /// <summary>The mains frequency to remove, in Hz.</summary>
    public double? Notch { get; init; }

    /// <summary>How many multiples of <see cref="Notch"/> to remove: 3 takes 50, 100 and 150 Hz. By default 1.</summary>
    /// <remarks>Those at or above half the rate are skipped.</remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Harmonics { get; init; }

    /// <summary>Whether filtering and resampling use past samples only, as a device must. They then delay the signal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Causal { get; init; }

    /// <summary>The rate to resample to, in Hz.</summary>
    public double? Resample { get; init; }

    /// <summary>Seconds in a window. Each whole window gives a row.</summary>
    public double? Window { get; init; }

    /// <summary>Seconds from one window's start to the next; by default <see cref="Window"/>.</summary>
    public double? Step { get; init; }
}

/// <summary>A range of frequencies.</summary>
/// <param name="Low">The lower edge, in Hz.</param>
/// <param name="High">The upper edge, in Hz. At or above half the rate, it leaves a high-pass alone.</param>
public sealed record Band(double Low, double High);
