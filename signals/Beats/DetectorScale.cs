namespace Biosweep.Signals.Beats;

/// <summary>The kind of ECG that a search is set for, against a person's with complexes of the usual width.</summary>
/// <param name="Speed">How many times as fast everything happens. The search takes the signal as slowed down by this.</param>
/// <param name="Width">How many times as wide the complexes then are.</param>
internal readonly record struct DetectorScale(double Speed, double Width)
{
    public static DetectorScale Human => new(1, 1);

    /// <summary>For complexes so wide and low that the usual band holds more noise than signal.</summary>
    public static DetectorScale WideComplexes => new(1, 2);

    /// <summary>For rats and mice: four times as fast, or as near to that as leaves 64 samples in a slowed second.</summary>
    public static DetectorScale Rodent(double rate) => new(Math.Clamp(rate / 64, 1, 4), 1);
}
