using Biosweep.Signals.Numerics;
using static System.FormattableString;

namespace Biosweep.Signals.Filters;

/// <summary>Takes a channel from the file's samples to filtered, resampled stretches.</summary>
internal static class Preparation
{
    private const int MostResampledSamples = 1 << 29;

    /// <summary>Runs every step of the recipe but the windows.</summary>
    /// <exception cref="UnusableSignalException">The channel has no rate, does not suit the recipe, or leaves no stretch.</exception>
    public static PreparedChannel Prepare(Channel channel, SignalRecipe recipe)
    {
        if (channel.Rate is not { } rate || !double.IsFinite(rate) || rate <= 0)
        {
            throw new UnusableSignalException("It states no sampling rate; give one.");
        }

        if (RecipeRules.Check(recipe, rate).FirstOrDefault() is { } fault)
        {
            throw new UnusableSignalException(fault);
        }

        var filters = Filters(recipe, rate);
        var warnings = new List<string>();
        var stretches = Read(channel, recipe, warnings, out var memory);
        DropUnusable(stretches, channel.Samples, filters.Count == 0 ? 2 : filters[0].Padding + 1, warnings);
        foreach (var stretch in stretches)
        {
            filters.ForEach(filter => filter.Apply(stretch.Samples.Span));
        }

        var (target, reached) = (recipe.Resample ?? rate, rate);
        if (Resampler.For(target / rate) is { } resampler)
        {
            using var filtered = memory;
            memory = Resample(stretches, resampler);
            reached = rate * resampler.Up / resampler.Down;
        }

        var drift = Math.Abs(reached - target) * stretches.Max(stretch => stretch.SourceLength) / rate;
        return new(channel, target, memory) { Clock = drift < 0.5 ? target : reached, Stretches = stretches, Warnings = warnings };
    }

    private static List<ZeroPhaseFilter> Filters(SignalRecipe recipe, double rate)
    {
        var filters = new List<ZeroPhaseFilter>();
        if (recipe.Band is { } band)
        {
            filters.Add(new(Biquad.Butterworth(band, rate)));
        }

        if (recipe.Notch is { } notch)
        {
            filters.Add(new(Biquad.Notch(notch, rate)));
        }

        return filters;
    }

    private static List<Stretch> Read(Channel channel, SignalRecipe recipe, List<string> warnings, out Scratch memory)
    {
        var reader = new StretchReader(channel, channel.Rate.GetValueOrDefault());
        var parts = reader.Crop(recipe);
        if (parts.Count == 0)
        {
            throw new UnusableSignalException(channel.Samples.Length == 0
                ? "It has no samples."
                : Invariant($"It has no samples in the part asked for, which starts at {recipe.Start} s."));
        }

        var stretches = new List<Stretch>();
        memory = new(parts.Sum(part => part.SourceLength));
        foreach (var part in parts)
        {
            stretches.AddRange(reader.Read(part, memory.Memory.Slice(part.SourceStart - parts[0].SourceStart, part.SourceLength)));
        }

        if (reader.Filled > 0)
        {
            warnings.Add($"Straight lines fill {Wording.Count(reader.Filled, "missing sample")}, in gaps of up to 50 ms.");
        }

        return stretches.Count > 0 ? stretches : throw new UnusableSignalException("All its samples are missing.");
    }

    private static void DropUnusable(List<Stretch> stretches, Samples source, int shortest, List<string> warnings)
    {
        var longest = stretches.Max(stretch => stretch.SourceLength);
        if (longest < shortest)
        {
            throw new UnusableSignalException($"It is too short: {Wording.Count(longest, "sample")} in a row, where {shortest} are needed.");
        }

        var dropped = stretches.RemoveAll(stretch =>
            stretch.SourceLength < shortest || StretchReader.IsFlat(source, stretch.SourceStart, stretch.SourceLength));
        if (stretches.Count == 0)
        {
            throw new UnusableSignalException("It is flat: its value never changes.");
        }

        if (dropped > 0)
        {
            warnings.Add($"Left out {Wording.Count(dropped, "stretch", "stretches")} between gaps, as flat or too short to filter.");
        }
    }

    /// <summary>Replaces each stretch, and gives the memory that the new ones lie in.</summary>
    private static Scratch Resample(List<Stretch> stretches, Resampler resampler)
    {
        var total = stretches.Sum(stretch => resampler.OutputLength(stretch.SourceLength));
        if (total > MostResampledSamples)
        {
            throw new UnusableSignalException($"Resampled, it would have {total} samples; choose a lower rate or a shorter duration.");
        }

        var memory = new Scratch((int)total);
        for (int i = 0, at = 0; i < stretches.Count; i++)
        {
            var output = memory.Memory.Slice(at, (int)resampler.OutputLength(stretches[i].SourceLength));
            resampler.Apply(stretches[i].Samples.Span, output.Span);
            stretches[i] = stretches[i] with { Samples = output };
            at += output.Length;
        }

        return memory;
    }
}
