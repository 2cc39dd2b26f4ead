using Biosweep.Silo;
using Biosweep.Silo.Embedded;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Backends;

/// <summary>
/// A folder, and a silo inside the command. Two commands are two clusters, so a file lock says whose an experiment is.
/// </summary>
internal sealed class Workspace(FolderStore folder) : Backend(folder)
{
    private readonly Dictionary<string, IDisposable> _claims = [];

    public FolderStore Folder => folder;

    public override bool IsCluster => false;

    public override async Task<bool> TryClaimAsync(string id)
    {
        if (!_claims.ContainsKey(id) && await FileLock.TryTakeAsync(folder.LockPath(id)) is { } claim)
        {
            _claims[id] = claim;
        }

        return _claims.ContainsKey(id);
    }

    public override bool IsAbandoned(string id) => !FileLock.IsHeld(folder.LockPath(id));

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        foreach (var claim in _claims.Values)
        {
            claim.Dispose();
        }
    }

    protected override async Task<IGrainConnection> ConnectAsync() =>
        await EmbeddedSilo.StartAsync(Store, Environment.ProcessorCount);
}
