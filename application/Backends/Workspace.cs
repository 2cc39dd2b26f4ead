using Biosweep.Silo;
using Biosweep.Silo.Embedded;
using Biosweep.Silo.Observing;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Backends;

/// <summary>
/// A folder, and a silo inside the command. Two commands are two clusters, so a file lock says whose an experiment is.
/// </summary>
internal sealed class Workspace(FolderStore folder) : Backend(new MeteredStore(folder))
{
    private readonly SharedFileLocks _locks = new();

    public FolderStore Folder => folder;

    public override bool IsCluster => false;

    public override Task<IDisposable?> TryLockAsync(string id) => _locks.TryTakeAsync(folder.LockPath(id));

    public override bool IsAbandoned(string id) => !FileLock.IsHeld(folder.LockPath(id));

    protected override async Task<IGrainConnection> ConnectAsync() =>
        await EmbeddedSilo.StartAsync(Store, Environment.ProcessorCount);
}
