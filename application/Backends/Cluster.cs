using Biosweep.Silo;
using Biosweep.Silo.Clustered;
using Biosweep.Storage.Blobs;

namespace Biosweep.Application.Backends;

/// <summary>A storage account, and the silos that have joined it.</summary>
internal sealed class Cluster(StorageAccount account) : Backend(new BlobStore(account))
{
    public StorageAccount Account => account;

    public override bool IsCluster => true;

    protected override async Task<IGrainConnection> ConnectAsync() =>
        await ClusterConnection.OpenAsync(new(account, MutualTls.FromEnvironment()));
}
