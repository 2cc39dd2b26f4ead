using System.Diagnostics;
using Biosweep.Grains.Jobs;
using Biosweep.Signals;
using Biosweep.Signals.Numerics;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;
using Microsoft.Extensions.Logging;

namespace Biosweep.Grains.Recordings;

/// <summary>Puts a batch's features in the store, computing those that are not there.</summary>
internal sealed class FeatureCache(IStore store, ComputeSlots slots, MemoryBudget memory, ILogger<FeatureCache> logger)
{
    // While one recording of a batch is computed, others are read or written.
    private const int AtOnce = 4;

    // What a long recording leaves behind would stay under the next work. Collecting it takes little beside such a recording.
    private const long LeastCollected = 64 << 20;

    private static readonly Retry WhileThrowing = new(TimeSpan.Zero, IsOfRecording) { Repeats = Dispatcher.Attempts - 1 };

    /// <summary>Says whether the batch needed any work.</summary>
    public async Task<bool> FillAsync(string batch, FeatureOrder order, bool isAlone, CancellationToken lease)
    {
        if (await BatchFile.IsWholeAsync(store, batch, lease))
        {
            foreach (var request in order.Requests)
            {
                using var span = StartSpan(order, request);
                Count(span, cached: true);
            }

            return false;
        }

        var (keys, isFinal) = (FeatureFile.KeysOf(order.Requests), true);
        var rows = await Concurrently.MapAsync(
            [.. Enumerable.Range(0, keys.Count)], isAlone ? 1 : AtOnce, i => RowsOrFaultAsync(order.Requests[i], keys[i]!),
            lease);
        await BatchFile.WriteAsync(store, batch, rows, isFinal, lease);
        return true;

        async Task<RecordingRows> RowsOrFaultAsync(RowRequest request, string key)
        {
            try
            {
                return await RowsAsync(order, request, key, lease);
            }
            catch (DamagedBlobException damage)
            {
                logger.InputDamaged(key, order.Experiment, damage.Message);
                isFinal = false;
                return new() { Fault = $"{Exclusion.DamagedCopy} {damage.Message}" };
            }
            catch (Exception fault) when (IsOfRecording(fault))
            {
                logger.JobThrew(key, order.Experiment, fault);
                isFinal = false;
                return new() { Fault = $"Its features could not be computed. {fault.Message}" };
            }
        }
    }

    // Any other fault is the whole batch's: leaving out a sound recording would give a result, and the wrong one.
    private static bool IsOfRecording(Exception fault) =>
        fault is not (StoreException or OperationCanceledException) && !MachineFault.IsBehind(fault);

    private static Activity? StartSpan(FeatureOrder order, RowRequest request) =>
        Telemetry.Start("recording", order.Trace, order.Experiment)?.SetTag(Telemetry.RecordingTag, request.Recording.Hash);

    private static void Count(Activity? span, bool cached)
    {
        Telemetry.CountLookup("features", cached);
        span?.SetTag(Telemetry.OutcomeTag, cached ? "reused" : "computed");
    }

    private async Task<RecordingRows> RowsAsync(FeatureOrder order, RowRequest request, string key, CancellationToken lease)
    {
        using var span = StartSpan(order, request);
        var cached = await FeatureFile.TryReadAsync(store, key, lease);
        Count(span, cached is not null);
        if (cached is null && request.Recording.IsKept)
        {
            return await memory.RunAsync(request.Recording.Bytes, () => TakeAnswerAsync(request, key, lease), lease);
        }

        return cached ?? await WhileThrowing.RunAsync(() => ComputeAsync(request, key, lease), lease);
    }

    private async Task<RecordingRows> TakeAnswerAsync(RowRequest request, string key, CancellationToken lease)
    {
        var (answer, recording) = (new AnswerFile(store, request), request.Recording);
        try
        {
            var rows = await FeatureFile.WriteAsync(store, key, await answer.ReadAsync(lease), lease);
            await answer.DeleteAsync(lease);
            return rows;
        }
        catch (Exception fault) when (fault is DamagedBlobException || IsOfRecording(fault))
        {
            // The recording itself may be sound, so it must not be left out.
            throw new StoreException($"The answer of site {recording.Site} for {recording.File} cannot be used. {fault.Message}");
        }
    }

    private async Task<RecordingRows> ComputeAsync(RowRequest request, string key, CancellationToken lease)
    {
        // Opening a recording reads no more than a short one whole, or the outline of a long one.
        var bytes = 0L;
        var rows = await StoredRecording.UseAsync(
            store,
            request.Recording.Key,
            request.Recording.Bytes,
            signal => memory.RunAsync(bytes = WorkingMemory.Of(signal, request.Recipe!), () => ExtractAsync(signal), lease),
            lease);
        if (bytes > LeastCollected && request.Recording.Bytes > StoredRecording.MostWholeBytes)
        {
            MachineFault.ReleaseMemory();
        }

        return rows;

        async Task<RecordingRows> ExtractAsync(Recording signal)
        {
            using var rentals = new Rentals();
            var extracted = await slots.RunAsync(_ => RowExtraction.Run(signal, request.Recipe!, rentals), lease);
            return await FeatureFile.WriteAsync(store, key, extracted, lease);
        }
    }
}
