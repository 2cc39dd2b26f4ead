using Biosweep.Signals;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Grains.Recordings;

/// <summary>A recording's signal, held only while it is in use. Jobs that want it at the same time share one read.</summary>
internal sealed class SharedSignal(IStore store)
{
    private readonly Lock _gate = new();
    private Loaded? _loaded;
    private int _users;

    /// <summary>Runs work on the verified signal. Nothing that the work gives back may refer to the samples.</summary>
    public async Task<T> UseAsync<T>(string key, long bytes, Func<Recording, Task<T>> work)
    {
        Task<Recording> signal;
        lock (_gate)
        {
            signal = (_loaded ??= Load(key, new((int)bytes))).Signal;
            _users++;
        }

        try
        {
            return await work(await signal);
        }
        finally
        {
            lock (_gate)
            {
                if (--_users == 0)
                {
                    _loaded.Room.Dispose();
                    _loaded = null;
                }
            }
        }
    }

    private Loaded Load(string key, RentedBytes room) =>
        new(room, CanonicalRecording.LoadAsync(store, key, room.Memory, CancellationToken.None));

    private sealed record Loaded(RentedBytes Room, Task<Recording> Signal);
}
