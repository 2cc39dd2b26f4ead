using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>What a <see cref="FeatureRecipe"/> must keep to. Each broken rule gives a sentence.</summary>
internal static class FeatureRules
{
    public const int WidestBeatWindow = 1 << 16;

    /// <summary>The faults that the recipe has for any recording.</summary>
    public static IEnumerable<string> Check(FeatureRecipe recipe)
    {
        var faults = RecipeRules.Check(recipe.Signal).ToList();
        if (recipe.Channels.Count == 0 || recipe.Sets.Count == 0)
        {
            faults.Add("Choose at least one channel and one feature set.");
        }

        var byBeat = recipe.Beats is not null;
        foreach (var name in recipe.Sets)
        {
            if (FeatureSets.Find(name) is var set && set?.NeedsBeats != byBeat)
            {
                var allowed = string.Join(", ", FeatureSets.Names(byBeat));
                faults.Add(set is null ? $"There is no feature set '{name}'; choose from {allowed}."
                    : byBeat ? $"The set {name} does not describe beats; choose from {allowed}."
                    : $"The set {name} describes beats; ask for beats, or choose from {allowed}.");
            }
        }

        if (recipe.Beats is { } beats
            && (beats.Before < 0 || beats.After < 1 || (long)beats.Before + beats.After is < 2 or > WidestBeatWindow))
        {
            faults.Add(
                $"A beat's window takes 0 or more samples before it and 1 or more after, and 2 to {WidestBeatWindow} in all.");
        }

        if (byBeat && recipe.Signal.Window is not null)
        {
            faults.Add("Rows are either beats or windows; leave one of the two out.");
        }

        return faults;
    }

    /// <summary>The further faults that a sound recipe has for a channel of this rate.</summary>
    public static IEnumerable<string> Check(FeatureRecipe recipe, double rate)
    {
        var faults = RecipeRules.Check(recipe.Signal, rate).ToList();
        rate = recipe.Signal.Resample ?? rate;
        foreach (var set in recipe.Sets.Select(name => FeatureSets.Find(name)?.Source).Distinct())
        {
            if (set is BeatFeatureSet beatSet && recipe.Beats is { } beats && beatSet.Check(beats, rate) is { } fault)
            {
                faults.Add(fault);
            }
            else if (set is SegmentFeatureSet other && recipe.Signal.Window is { } window
                && other.FewestSamples(rate) is var fewest && Math.Round(window * rate) < fewest)
            {
                faults.Add(Sentence.Of($"A window of {window} s is too short for {set.Name}, "
                    + $"which needs {fewest} samples: {fewest / rate:G4} s at {rate:G6} Hz."));
            }
        }

        return faults;
    }
}
