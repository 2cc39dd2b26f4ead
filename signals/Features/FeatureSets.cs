using Biosweep.Signals.Features.Ecg;
using Biosweep.Signals.Features.Emg;

namespace Biosweep.Signals.Features;

/// <summary>The catalogue of feature sets.</summary>
public static class FeatureSets
{
    /// <summary>Every set, in the order that help and tables show them.</summary>
    public static IReadOnlyList<FeatureSet> All { get; } =
    [
        SodpSet.Whole,
        SodpSet.Published,
        EntropySet.Whole,
        EntropySet.Published,
        new GeometrySet(),
        new ClassicSet(),
        new ShapeSet(),
        new RhythmSet(),
        new ContrastSet(),
    ];

    /// <summary>The set of exactly this name, or null.</summary>
    public static FeatureSet? Find(string name) => All.FirstOrDefault(set => set.Name == name);

    /// <summary>The names of the sets whose rows are beats, or of the others.</summary>
    internal static string[] Names(bool beats) => [.. All.Where(set => set.NeedsBeats == beats).Select(set => set.Name)];
}
