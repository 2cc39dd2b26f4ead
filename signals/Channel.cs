namespace Biosweep.Signals;

/// <summary>One signal of a recording. Name, unit and rate are null where the file does not say.</summary>
/// <param name="Name">The channel's label.</param>
/// <param name="Unit">The unit of the samples, as the file spells it.</param>
/// <param name="Rate">Samples a second.</param>
/// <param name="Samples">The values.</param>
public sealed record Channel(string? Name, string? Unit, double? Rate, Samples Samples)
{
    /// <summary>The places where recording paused, in order. A pause holds no samples.</summary>
    public IReadOnlyList<Discontinuity> Discontinuities { get; init; } = [];
}

/// <summary>A jump in time between two successive samples.</summary>
/// <param name="Sample">The first sample after the jump.</param>
/// <param name="Seconds">That sample's time from the first sample of the recording.</param>
public readonly record struct Discontinuity(int Sample, double Seconds);
