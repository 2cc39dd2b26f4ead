using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Biosweep.Learning;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Fingerprints;
using Biosweep.Signals.Quality;

namespace Biosweep.Studies.Rows;

/// <summary>Turns a recording into the rows that a study keeps of it.</summary>
internal static class RowExtraction
{
    public static RecordingRows Run(Recording recording, RowRecipe recipe)
    {
        try
        {
            var table = FeatureExtractor.Extract(recording, recipe.Features);
            var bySymbol = recipe is { Symbols: not null, Features.Beats: not null };
            if (bySymbol && table is { BeatsDetected: true, MissedBeats: null })
            {
                return new() { Fault = "It has no beat annotations, and the study takes its classes from their symbols." };
            }

            table = bySymbol ? MissedBeats.AddTo(table, recipe.Features) : table;
            if (table.Rows.Count == 0)
            {
                return new() { Fault = "No beat was found in it." };
            }

            var classes = ClassesOf(table.Rows, recipe.Symbols);
            int[] extra = bySymbol && table.BeatsDetected
                ? [.. Enumerable.Range(0, classes.Length).Where(row => table.Rows[row].Symbol is null)]
                : [];
            var kept = Keep(classes, extra, recipe);
            var (origins, keptClasses) = (new RowOrigin[kept.Length], new int[kept.Length]);
            for (var i = 0; i < kept.Length; i++)
            {
                (origins[i], keptClasses[i]) = (table.Rows[kept[i]], classes[kept[i]]);
            }

            return new()
            {
                Facts = FactsOf(recording, recipe.Features, table),
                Fingerprint = Fingerprint.Of(recipe.Features.ChannelsOf(recording), recipe.Features.Signal),
                Origins = origins,
                Classes = keptClasses,
                Dropped = classes.AsSpan().Count(-1) - extra.Length + table.DroppedEvents.OtherLabel,
                Blocks = [.. table.Blocks.Select(block => Take(block, table.Rows.Count, kept))],
            };
        }
        catch (UnusableSignalException unusable)
        {
            return new() { Fault = unusable.Message };
        }
    }

    /// <summary>Each row's class, or −1 where its symbol is in none.</summary>
    private static int[] ClassesOf(IReadOnlyList<RowOrigin> rows, IReadOnlyList<IReadOnlyList<string>>? symbols)
    {
        var classes = new int[rows.Count];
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

    private static Matrix Take(FeatureBlock block, int rows, int[] kept)
    {
        var whole = MemoryMarshal.TryGetArray(block.Values, out var own) && own.Count == own.Array!.Length ? own.Array
            : block.Values.ToArray();
        var all = new Matrix(rows, whole.Length / rows, whole);
        return kept.Length == rows ? all : all.TakeRows(kept);
    }

    private static SignalFacts FactsOf(Recording recording, FeatureRecipe recipe, FeatureTable table)
    {
        var used = recipe.ChannelsOf(recording);
        var rate = used[0].Rate.GetValueOrDefault();
        return new(
            rate,
            Math.Min(used[0].Samples.Length / rate - recipe.Signal.Start, recipe.Signal.Duration ?? double.MaxValue),
            [.. used.Select(channel => Units.Normalise(channel.Unit).Unit)],
            Hash(used),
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
    private static string Hash(Channel[] channels)
    {
        const int Block = 2048;
        var hash = new XxHash128();
        var buffer = ArrayPool<double>.Shared.Rent(Block);
        foreach (var samples in channels.Select(channel => channel.Samples))
        {
            for (var start = 0; start < samples.Length; start += Block)
            {
                var values = buffer.AsSpan(0, Math.Min(Block, samples.Length - start));
                samples.CopyTo(start, values);
                hash.Append(MemoryMarshal.AsBytes(values));
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
