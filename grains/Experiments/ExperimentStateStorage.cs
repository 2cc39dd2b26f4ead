using System.Text.Json.Serialization.Metadata;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Orleans.Storage;

namespace Biosweep.Grains.Experiments;

/// <summary>
/// Keeps experiment grains' state in the store, so that a folder and a cluster hold one format and a client can read it.
/// </summary>
internal sealed class ExperimentStateStorage(IStore store) : IGrainStorage
{
    public const string Name = "experiments";

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var blob = await store.ReadAsync(KeyOf(grainId), Array.MaxLength, CancellationToken.None);
        (grainState.RecordExists, grainState.ETag) = (blob is not null, blob?.Tag);
        try
        {
            grainState.State = blob is null ? grainState.State : Document.Read(KeyOf(grainId), blob.Bytes, TypeOf<T>());
        }
        catch (DamagedBlobException)
        {
            // The submission is enough to begin again, and the finished jobs are found in the store.
            grainState.RecordExists = false;
        }
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var bytes = Document.Write(grainState.State!, TypeOf<T>());
        grainState.ETag = await store.TryReplaceAsync(KeyOf(grainId), bytes, grainState.ETag, CancellationToken.None)
            ?? throw new InconsistentStateException("The experiment's state was changed by someone else.");
        grainState.RecordExists = true;
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await store.DeleteAsync(KeyOf(grainId), CancellationToken.None);
        (grainState.RecordExists, grainState.ETag) = (false, null);
    }

    private static string KeyOf(GrainId grain) => Keys.State(grain.Key.ToString());

    private static JsonTypeInfo<T> TypeOf<T>() => (JsonTypeInfo<T>)ExperimentJson.Default.GetTypeInfo(typeof(T))!;
}
