using Biosweep.Signals.Features.Ecg;
using Biosweep.Signals.Features.Ecg.Context;
using Biosweep.Signals.Features.Emg;
using Biosweep.Signals.Features.Strips;
using Biosweep.Signals.Features.Windows;
using Biosweep.Signals.Filters;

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
        new HudginsSet(),
        new AmplitudeSet(),
        new AutoregressiveSet(),
        new TdpsdSet(),
        new SpectrumSet(),
        new LevelSet(),
        new CovarianceSet(),
        new HrvSet(),
        new MorphologySet(),
        new ShapeSet(),
        new RhythmSet(),
        new ContrastSet(),
        new ContextSet(),
    ];

    private static Dictionary<string, FeatureSet> ByName { get; } = All.ToDictionary(set => set.Name);

    /// <summary>The set of exactly this name, or null. A name such as <c>hudgins.mav</c> gives that feature alone.</summary>
    public static FeatureSet? Find(string name) =>
        name is null ? null
        : ByName.GetValueOrDefault(name) ?? (name.Split('.') is [var set, var feature] ? Find(set)?.Pick(feature) : null);

    /// <summary>The sets computed when none is named. Scripts rely on these columns, so a new set does not join them.</summary>
    internal static string[] Defaults(bool beats) =>
        beats ? ["shape", "rhythm", "contrast"] : ["sodp", "sodp25", "entropy", "entropy4", "geometry", "classic"];

    /// <summary>How a signal is prepared for these sets unless the user says otherwise. Unknown names are ignored.</summary>
    internal static SignalRecipe DefaultSignal(IEnumerable<string> names)
    {
        var sets = names.Select(Find).OfType<FeatureSet>().ToList();
        return sets.Exists(set => set.NeedsBeats) ? SignalRecipe.Ecg
            : sets.Exists(set => set.DescribesStrips) ? SignalRecipe.Ecg with { Resample = null }
            : SignalRecipe.Emg;
    }

    /// <summary>The names of the sets whose rows are beats, or of the others.</summary>
    internal static string[] Names(bool beats) => [.. All.Where(set => set.NeedsBeats == beats).Select(set => set.Name)];
}
