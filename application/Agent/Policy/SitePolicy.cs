using Biosweep.Signals.Features;

namespace Biosweep.Application.Agent.Policy;

/// <summary>What a site that keeps its signals lets studies ask for.</summary>
internal sealed record SitePolicy
{
    public IReadOnlyList<string> Sets { get; init; } =
        [.. FeatureSets.All.Where(set => !set.Source.HoldsSamples).Select(set => set.Name)];

    /// <summary>In seconds. It holds for every row: a window, a beat's window, an event or a crop.</summary>
    public double ShortestWindow { get; init; } = 0.1;

    /// <summary>The share of a window that the next one may repeat.</summary>
    public double MostOverlap { get; init; } = 0.9;

    /// <inheritdoc cref="Disclosure.Preparations"/>
    public int MostPreparations { get; init; } = 32;

    /// <inheritdoc cref="Disclosure.CutsPerSecond"/>
    public double MostCutsPerSecond { get; init; } = 64;

    /// <summary>The same for an ECG, whose waves are slow enough to be drawn from far fewer values.</summary>
    public double MostEcgCutsPerSecond { get; init; } = 16;

    /// <inheritdoc cref="Disclosure.ValuesPerSample"/>
    public double MostValuesPerSample { get; init; } = 1;

    /// <summary>Why a recipe is declined for a recording, or null.</summary>
    public string? Decline(FeatureRecipe recipe, SiteRecording recording)
    {
        if (recipe.Sets.FirstOrDefault(name => !Allows(FeatureSets.Find(name)!)) is { } set)
        {
            return $"Its policy does not allow the features {set}. It allows {string.Join(", ", Sets)}.";
        }

        if (recipe.Signal is { Window: { } window, Step: { } step } && Exceeds(1 - (step / window), MostOverlap))
        {
            return Sentence.Of($"Windows of {window} s with a step of {step} s overlap too densely. "
                + $"Its policy allows a step of {window * (1 - MostOverlap):G4} s or more for them.");
        }

        return recording.EventFault(recipe)
            ?? (recording.ShortestRow(recipe) is var seconds && Exceeds(ShortestWindow, seconds)
                ? Sentence.Of($"A row of {recording.File} would be only {seconds:G4} s long, "
                    + $"and its policy allows no window shorter than {ShortestWindow} s.")
                : null);
    }

    /// <summary>Why these recipes, the earlier ones included, would together tell too much of a recording, or null.</summary>
    public string? Decline(IEnumerable<FeatureRecipe> all, SiteRecording recording)
    {
        var (preparations, cuts, values) = Disclosure.Of(all, recording);
        var mostCuts = recording.IsEcg ? MostEcgCutsPerSecond : MostCutsPerSecond;
        var excess = preparations > MostPreparations
                ? Sentence.Of($"be cropped, filtered or cut in {preparations} ways, and its policy allows {MostPreparations}")
            : Exceeds(cuts, mostCuts)
                ? Sentence.Of($"be cut in {cuts:0.#} places a second, and its policy allows {mostCuts}")
            : Exceeds(values, MostValuesPerSample)
                ? Sentence.Of($"give {values:0.##} values for each sample, and its policy allows {MostValuesPerSample}")
            : null;
        return excess is null ? null : $"With what was sent before, {recording.File} would {excess}. More could give the "
            + "waveform back. Use the signal settings of an earlier study, fewer features or a longer step.";
    }

    // A limit that is met exactly must not be broken by rounding.
    private static bool Exceeds(double value, double limit) => value > limit * (1 + 1e-9);

    private bool Allows(FeatureSet set) =>
        Sets.Contains(set.Name) || Sets.Contains(set.Source.Name) || Sets.Contains(set.Name.Split('.')[0]);
}
