using Biosweep.Storage.Stores;

namespace Biosweep.Application.Backends;

/// <summary>File locks that several parts of one process may hold at once. The last to let go releases the file.</summary>
internal sealed class SharedFileLocks
{
    private readonly Dictionary<string, (IDisposable File, int Holders)> _held = [];

    /// <summary>Null if another process holds it.</summary>
    public async Task<IDisposable?> TryTakeAsync(string path) =>
        Join(path, file: null) ?? Join(path, await FileLock.TryTakeAsync(path));

    private Holder? Join(string path, IDisposable? file)
    {
        lock (_held)
        {
            var (held, holders) = _held.GetValueOrDefault(path);
            if ((held ?? file) is not { } locked)
            {
                return null;
            }

            _held[path] = (locked, holders + 1);
            return new(this, path);
        }
    }

    private void Leave(string path)
    {
        lock (_held)
        {
            var (file, holders) = _held[path];
            _held[path] = (file, holders - 1);
            if (holders == 1)
            {
                _held.Remove(path);
                file.Dispose();
            }
        }
    }

    private sealed class Holder(SharedFileLocks locks, string path) : IDisposable
    {
        public void Dispose() => locks.Leave(path);
    }
}
