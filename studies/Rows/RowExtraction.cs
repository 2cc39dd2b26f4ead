using System.IO.Hashing;
using System.Runtime.InteropServices;
using Biosweep.Learning;
using Biosweep.Learning.Kernels;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Fingerprints;
using Biosweep.Signals.Numerics;
using Biosweep.Signals.Quality;

namespace Biosweep.Studies.Rows;

/// <summary>Turns a recording into the rows that a study keeps of it.</summary>
internal static class RowExtraction
{
    /// <summary>With <paramref name="rentals"/>, the values last only as long as those.</summary>
    public static RecordingRows Run(Recording recording, RowRecipe recipe, Rentals? rentals = null)
    {
        try
        {
            // A silo need have no room for temporary files, and the rows are taken whole anyway.
            using var extraction = FeatureExtractor.Open(recording, recipe.Features, heldBytes: long.MaxValue, rentals);
            var table = extraction.Outline;
            var bySymbol = recipe is { Symbols: not null, Features.Beats: not null };
            if (bySymbol && table is { BeatsDetected: true, MissedBeats: null })
            {
                return new() { Fault = "It has no beat annotations, and the study takes its classes from their symbols." };
            }

            var (origins, rows) = bySymbol && table.MissedBeats is { Count: > 0 }
                ? MissedBeats.Among(table)
                : ([.. table.Rows], Indexes.UpTo(table.Rows.Count));
            if (rows.Length == 0)
            {
                return new() { Fault = "No beat was found in it." };
            }

            var classes = ClassesOf(origins, recipe.Symbols);
            int[] extra = bySymbol && table.BeatsDetected
                ? [.. Enumerable.Range(0, classes.Length).Where(row => origins[row].Symbol is null)]
                : [];
            var kept = Keep(classes, extra, recipe);
            return new()
            {
                Facts = FactsOf(recording, recipe.Features, table),
                Fingerprint = Fingerprint.Of(recipe.Features.ChannelsOf(recording), recipe.Features.Signal),
                Origins = Array.ConvertAll(kept, row => origins[row]),
                Classes = Indexes.Pick(classes, kept),
                Dropped = classes.AsSpan().Count(-1) - extra.Length + table.DroppedEvents.OtherLabel,
                Blocks = extraction.Take(Indexes.Pick(rows, kept)).ConvertAll(block => MatrixOf(block, recipe.Features)),
            };
        }
        catch (UnusableSignalException unusable)
        {
            return new() { Fault = unusable.Message };
        }
    }

    /// <summary>A block's values, with no copy.</summary>
    public static Matrix MatrixOf(FeatureBlock block, FeatureRecipe recipe)
    {
        var width = block.Names.Count * FeatureSets.Find(block.Set)!.Repeats(recipe.Channels.Count);
        var values = MemoryMarshal.TryGetArray(block.Values, out var own) && own.Offset == 0 ? own.Array!
            : block.Values.ToArray();
        return new(block.Values.Length / width, width, values, block.Values.Length);
    }

    /// <summary>Each row's class, or −1 where its symbol is in none.</summary>
    private static int[] ClassesOf(RowOrigin[] rows, IReadOnlyList<IReadOnlyList<string>>? symbols)
    {
        var classes = new int[rows.Length];
        if (symbols is not null)
        {
            var classOf = new Dictionary<string, int>();
            for (var index = 0; index < symbols.Count; index++)
            {
                foreach (var symbol in symbols[index])
                {
                    classOf[symbol] = index;
                }
            }

            for (var i = 0; i < classes.Length; i++)
            {
                classes[i] = classOf.GetValueOrDefault(rows[i].Symbol ?? "", -1);
            }
        }

        return classes;
    }

    private static int[] Keep(int[] classes, int[] extra, RowRecipe recipe)
    {
        var kept = new List<int>(extra);
        for (var index = 0; index < (recipe.Symbols?.Count ?? 1); index++)
        {
            var own = new List<int>();
            for (var row = 0; row < classes.Length; row++)
            {
                if (classes[row] == index)
                {
                    own.Add(row);
                }
            }

            var spread = Math.Min(own.Count, recipe.PerClass ?? int.MaxValue);
            for (var i = 0; i < Math.Min(spread, recipe.First ?? int.MaxValue); i++)
            {
                kept.Add(own[(int)((long)i * own.Count / spread)]);
            }
        }

        kept.Sort();
        return [.. kept];
    }

    private static SignalFacts FactsOf(Recording recording, FeatureRecipe recipe, FeatureTable table)
    {
        var used = recipe.ChannelsOf(recording);
        var rate = used[0].Rate.GetValueOrDefault();
        return new(
            rate,
            Math.Min(used[0].Samples.Length / rate - recipe.Signal.Start, recipe.Signal.Duration ?? double.MaxValue),
            [.. used.Select(channel => Units.Normalise(channel.Unit).Unit)],
            Hash(used, recipe.Signal),
            [
                .. used.SelectMany(channel => SignalQuality.Check(channel, recipe.Signal))
                    .Select(flaw => new Notice(flaw.Kind, flaw.Message)),
                .. table.Warnings.Select(warning => new Notice("gaps", warning)),
            ])
        {
            Names = used.Any(channel => channel.Name is not null) ? [.. used.Select(channel => channel.Name)] : null,
            ShortEvents = table.DroppedEvents.TooShort,
            FlatChannels = table.FlatChannels,
            BeatsDetected = table.BeatsDetected,
        };
    }

    // Of the values rather than the stored counts, so that a copy in another file format is still found out.
    private static string Hash(Channel[] channels, SignalRecipe recipe)
    {
        var hash = new XxHash128();
        Span<double> buffer = stackalloc double[SampleRange.BlockLength];
        foreach (var channel in channels)
        {
            foreach (var block in SampleRange.Compared(channel, recipe).Blocks(buffer))
            {
                hash.Append(MemoryMarshal.AsBytes(block));
            }
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
