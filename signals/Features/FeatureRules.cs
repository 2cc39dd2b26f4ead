using Biosweep.Signals.Features.Events;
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
                faults.Add(set is null ? Unknown(name, allowed)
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

        return recipe.Events is { } events ? faults.Concat(Check(events, byBeat)) : faults;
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
            else if (set is IntervalFeatureSet other && recipe.Signal.Window is { } window
                && other.FewestSamples(rate) is var fewest && Math.Round(window * rate) < fewest)
            {
                faults.Add(Sentence.Of($"A window of {window} s is too short for {set.Name}, "
                    + $"which needs {fewest} samples: {fewest / rate:G4} s at {rate:G6} Hz."));
            }
        }

        foreach (var set in recipe.Sets.Select(FeatureSets.Find).OfType<FeatureSelection>())
        {
            var offered = set.Source.Names(recipe.Beats, recipe.Channels.Count);
            if (set.Names(recipe.Beats).Except(offered).FirstOrDefault() is { } absent)
            {
                faults.Add($"There is no feature {absent} in these rows; the last of {set.Source.Name} is {offered[^1]}.");
            }
        }

        return faults;
    }

    private static string Unknown(string name, string allowed) =>
        name?.Split('.') is [var prefix, var feature] && FeatureSets.Find(prefix) is { } set
            ? $"The set {prefix} has no feature '{feature}'; it has {Wording.Few(set.Names(null, channels: 2), most: 32)}."
            : $"There is no feature set '{name}'; choose from {allowed}.";

    private static IEnumerable<string> Check(EventRule events, bool byBeat)
    {
        if (byBeat)
        {
            yield return "Rows are either beats or parts of events; leave one of the two out.";
        }

        if ((events.From == EventSource.Channel) == (events.Channel is null))
        {
            yield return "Events come either from a channel, which must be named, or from another source.";
        }

        if (!(double.IsFinite(events.Trim) && events.Trim >= 0))
        {
            yield return Sentence.Of($"The trim must be 0 s or more, not {events.Trim}.");
        }

        if (events.Listed?.Any(item => !double.IsFinite(item.Seconds + (item.Duration ?? 0))) == true)
        {
            yield return "An event's start and end must be finite numbers of seconds.";
        }
    }
}
