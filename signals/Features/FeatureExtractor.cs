using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features;

/// <summary>Turns a recording into rows of features.</summary>
public static class FeatureExtractor
{
    /// <summary>
    /// Part of the key of cached features, and a model must have learned from the same. Raise it with any change that can move a
    /// value by more than rounding.
    /// </summary>
    internal const int Version = 1;

    /// <summary>
    /// Prepares the chosen channels and computes the recipe's sets, on the calling thread. Calls may run side by side.
    /// </summary>
    /// <exception cref="ArgumentException">The recipe is wrong for any recording, say in naming an unknown set.</exception>
    /// <exception cref="UnusableSignalException">This recording gives no row; the message says why.</exception>
    public static FeatureTable Extract(Recording recording, FeatureRecipe recipe)
    {
        using var extraction = Open(recording, recipe, heldBytes: long.MaxValue);
        return extraction.Whole();
    }

    /// <summary>
    /// The same, for a caller that wants only some of the rows, or a few at a time. Values beyond
    /// <paramref name="heldBytes"/> wait in a temporary file. With <paramref name="rentals"/>, they last only as long as those.
    /// </summary>
    internal static Extraction Open(
        Recording recording, FeatureRecipe recipe, long heldBytes = SpillFile.UsualMemoryBytes, Rentals? rentals = null)
    {
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(recipe);
        if (FeatureRules.Check(recipe).FirstOrDefault() is { } fault)
        {
            throw new ArgumentException(fault, nameof(recipe));
        }

        string?[] names = [.. recording.Channels.Select(channel => channel.Name)];
        FeatureSet[] sets = [.. recipe.Sets.Select(name => FeatureSets.Find(name)!)];
        var keepFlat = sets.Any(set => set.Source is IntervalFeatureSet { KeepsFlatRows: true });
        var channels = new List<PreparedChannel>();
        var (warnings, room) = (new List<string>(), new SpillFile(heldBytes));
        try
        {
            foreach (var choice in recipe.Channels)
            {
                var label = recipe.Channels.Count > 1 ? $"Channel {choice}: " : "";
                var channel = recording.Channels[choice.IndexIn(names)];
                var isNewRate = channels is not [.., var last] || last.SourceRate != channel.Rate;
                channels.Add(Prepare(channel, recipe, keepFlat, isNewRate, label));
                warnings.AddRange(channels[^1].Warnings.Select(warning => label + warning));
            }

            var table = new TableBuilder(sets, recipe.Beats, channels.Count, room, rentals);
            var outline = recipe.Beats is { } window
                ? new BeatRows(channels, window, table, warnings).Extract(BeatSource.Of(recording, recipe))
                : new IntervalRows(channels, table, warnings).Extract(recording, recipe);
            return new(outline, table, channels, room);
        }
        catch
        {
            channels.ForEach(channel => channel.Dispose());
            room.Dispose();
            throw;
        }
    }

    private static PreparedChannel Prepare(Channel channel, FeatureRecipe recipe, bool keepFlat, bool isNewRate, string label)
    {
        try
        {
            return isNewRate && channel.Rate is > 0 and var rate
                && FeatureRules.Check(recipe, rate).FirstOrDefault() is { } fault
                ? throw new UnusableSignalException(fault)
                : Preparation.Prepare(channel, recipe.Signal, keepFlat, PageBuffer.SharedRoom / recipe.Channels.Count);
        }
        catch (UnusableSignalException unusable) when (label.Length > 0)
        {
            throw new UnusableSignalException(label + unusable.Message);
        }
    }
}
