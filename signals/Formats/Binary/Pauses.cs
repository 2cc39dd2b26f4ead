namespace Biosweep.Signals.Formats.Binary;

/// <summary>The discontinuities of a channel of some length, from what its file says of its stretches.</summary>
internal static class Pauses
{
    /// <summary>For stretches that begin at these samples and times, in order and from sample 0.</summary>
    public static Discontinuity[] StartingAt(IReadOnlyList<Discontinuity> starts, double rate, long length)
    {
        // A channel has no start of its own. One that starts late leaves its first sample at time 0, and the rest in place.
        Discontinuity[] late = starts is [var first, ..] && first.Seconds * rate > 0.5
            ? [new(1, first.Seconds + (1 / rate))]
            : [];
        return InOrder(starts.Skip(1).Concat(late).Where(jump => jump.Sample < length));
    }

    /// <summary>For interruptions before these samples, which take no time since the file's events count none.</summary>
    public static Discontinuity[] CutAt(IEnumerable<double> samples, double rate, long length) => InOrder(samples
        .Select(Math.Ceiling).Where(sample => sample > 0 && sample < length)
        .Select(sample => new Discontinuity((int)sample, sample / rate)));

    private static Discontinuity[] InOrder(IEnumerable<Discontinuity> jumps) =>
        [.. jumps.DistinctBy(jump => jump.Sample).OrderBy(jump => jump.Sample)];
}
