namespace Biosweep.Signals.Filters;

/// <summary>Takes a channel from the file's samples to filtered, resampled stretches.</summary>
internal static class Preparation
{
    private const int LongestStretch = 1 << 30;

    /// <summary>Every step of the recipe but the windows.</summary>
    /// <param name="channel">The channel as the file has it.</param>
    /// <param name="recipe">The steps.</param>
    /// <param name="keepFlat">Whether a stretch that never changes its value stays.</param>
    /// <param name="room">The prepared samples that it may hold between reads.</param>
    /// <exception cref="UnusableSignalException">
    /// The channel has no rate, does not suit the recipe, or leaves no stretch.
    /// </exception>
    public static PreparedChannel Prepare(
        Channel channel, SignalRecipe recipe, bool keepFlat = false, int room = PageBuffer.SharedRoom)
    {
        if (channel.Rate is not { } rate || !double.IsFinite(rate) || rate <= 0)
        {
            throw new UnusableSignalException("It states no sampling rate; give one.");
        }

        if (RecipeRules.Check(recipe, rate).FirstOrDefault() is { } fault)
        {
            throw new UnusableSignalException(fault);
        }

        var reader = new StretchReader(channel, rate);
        var chain = new FilterChain(reader, recipe, rate);
        var warnings = new List<string>();
        var extents = Extents(channel, recipe, reader, warnings);
        var longest = extents.Max(extent => extent.SourceLength);
        RequireLength(longest, chain);
        DropUnusable(extents, extent => extent.SourceLength < chain.Shortest || (!keepFlat && IsFlat(extent)), warnings);
        var flat = keepFlat && extents.TrueForAll(IsFlat);
        if (flat)
        {
            warnings.Add("Its value never changes. It is kept, but its features say nothing of a signal.");
        }

        var target = recipe.Resample ?? rate;
        var reached = chain.Resampler is { } resampler ? rate * resampler.Up / resampler.Down : rate;
        var buffer = new PageBuffer(chain, room);
        return new(reader.Values, buffer)
        {
            Rate = target,
            SourceRate = rate,
            Clock = Math.Abs(reached - target) * longest / rate < 0.5 ? target : reached,
            Stretches = extents.ConvertAll(extent => new Stretch(extent, (int)chain.OutputLength(extent.SourceLength), buffer)),
            Warnings = warnings,
            IsFlatThroughout = flat,
        };

        bool IsFlat(Extent extent) => reader.Values.IsFlat(extent.SourceStart, extent.SourceLength);
    }

    private static List<Extent> Extents(Channel channel, SignalRecipe recipe, StretchReader reader, List<string> warnings)
    {
        var parts = reader.Crop(recipe);
        if (parts.Count == 0)
        {
            throw new UnusableSignalException(channel.Samples.Length == 0
                ? "It has no samples."
                : Sentence.Of($"It has no samples in the part asked for, which starts at {recipe.Start} s."));
        }

        List<Extent> extents = [.. parts.SelectMany(reader.Cut)];
        if (reader.Filled > 0)
        {
            warnings.Add($"Straight lines fill {Wording.Count(reader.Filled, "missing sample")}, in gaps of up to 50 ms.");
        }

        return extents.Count > 0 ? extents : throw new UnusableSignalException("All its samples are missing.");
    }

    private static void RequireLength(int longest, FilterChain chain)
    {
        if (longest < chain.Shortest)
        {
            throw new UnusableSignalException(
                $"It is too short: {Wording.Count(longest, "sample")} in a row, where {chain.Shortest} are needed.");
        }

        if (Math.Max(longest, chain.OutputLength(longest)) > LongestStretch)
        {
            throw new UnusableSignalException($"It has over {LongestStretch} samples in a row; choose a shorter duration.");
        }
    }

    private static void DropUnusable(List<Extent> extents, Predicate<Extent> unusable, List<string> warnings)
    {
        var dropped = extents.RemoveAll(unusable);
        if (extents.Count == 0)
        {
            throw new UnusableSignalException("It is flat: its value never changes.");
        }

        if (dropped > 0)
        {
            warnings.Add($"Left out {Wording.Count(dropped, "stretch", "stretches")} as flat or too short to filter.");
        }
    }
}
