using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Storage.Experiments;

/// <summary>Reads units' results, and deals their scores to the trials.</summary>
internal static class ScoreLoader
{
    /// <summary>The scores by task and trial, and the rest of each unit's result. A unit that is null is passed over.</summary>
    public static async Task<(TrialScores[][] Scores, StoredFit?[] Results)> LoadAsync(
        IStore store, SweepPlan plan, FitJob?[] units, long mostHeldBytes, CancellationToken cancellation)
    {
        var tested = plan.Tasks.Select((_, task) => plan.Trials.Select(trial => plan.For(trial.Variant).Tasks[task])).ToList();
        var isLarge = tested.Sum(task => task.Sum(TrialScores.BytesFor)) > mostHeldBytes;
        var file = isLarge && plan.Trials.Count > 1 ? new SpillFile(memoryBytes: 0) : null;
        try
        {
            return await ReadAllAsync(file);
        }
        catch (IOException) when (file?.Fault is not null)
        {
            // The file only saves memory, which may well suffice.
            file.Dispose();
            return await ReadAllAsync(null);
        }

        async Task<(TrialScores[][], StoredFit?[])> ReadAllAsync(SpillFile? room)
        {
            TrialScores[][] scores = [.. tested.Select(task => task.Select(own => new TrialScores(own, room)).ToArray())];
            return (scores, await Concurrently.MapAsync(
                units,
                isLarge ? 1 : StoreExtensions.Concurrency,
                async unit => unit is null
                    ? null
                    : await store.UseAsync(unit.Key, bytes => Read(unit, bytes, scores[unit.Task]), cancellation),
                cancellation));
        }
    }

    // The scores go straight to their place, since the bytes last only for this call.
    private static StoredFit Read(FitJob unit, ReadOnlyMemory<byte> bytes, TrialScores[] scores)
    {
        var result = FitResultFile.Decode(unit.Key, bytes);
        for (var i = 0; !unit.Inner && i < unit.Trials.Count; i++)
        {
            var trial = scores[unit.Trials[i]];
            if (result.Predictions.ElementAtOrDefault(i)?.Scores.Bytes is not { } stored
                || stored.Length != (long)sizeof(double) * trial.LengthOf(unit.Split))
            {
                throw new InvalidDataException("The stored scores do not match the experiment's test rows. Run the study again.");
            }

            trial.Write(unit.Split, MemoryMarshal.Cast<byte, double>(stored.Span));
        }

        return result with { Predictions = [.. result.Predictions.Select(one => one with { Scores = new(0, 0, default) })] };
    }
}
