using System.Runtime.CompilerServices;
using Biosweep.Silo;
using Biosweep.Silo.Clustered;
using Biosweep.Silo.Observing;
using Biosweep.Storage.Blobs;
using Biosweep.Storage.S3;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Application.Backends;

/// <summary>An Azure account or an S3 bucket, and the silos that have joined it.</summary>
internal sealed class Cluster(IStore store, IRetainedCopies copies, Membership? membership) : Backend(new MeteredStore(store))
{
    public const string MembershipVariable = "BIOSWEEP_MEMBERSHIP";

    private readonly S3Store? _bucket = store as S3Store;

    public IRetainedCopies Copies => copies;

    public override bool IsCluster => true;

    /// <summary>What reaching the silos takes. A command that only uses the store does without.</summary>
    public ClusterSettings Settings => new(
        membership ?? throw new InputException(
            "--membership", $"The silos of an S3 bucket are listed in Redis. Set {MembershipVariable} to redis://HOST:PORT."),
        MutualTls.FromEnvironment());

    /// <summary>The membership is in the account's own table, unless it is given a Redis server.</summary>
    public static Cluster OnAzure(StorageAccount account, Uri? redis = null) => new(
        new BlobStore(account),
        new RetainedCopies(account),
        redis is null ? new TableMembership(account) : new RedisMembership(redis, account.Blobs.AccountName));

    // Inlined, it would load the S3 library for a caller that never gets this far.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Cluster OnS3(string bucketName, Uri? redis)
    {
        var bucket = S3Bucket.Open(bucketName, Environment.GetEnvironmentVariable);
        return new(new S3Store(bucket), new S3Versions(bucket), redis is null ? null : new RedisMembership(redis, bucketName));
    }

    /// <summary>Refuses a server that cannot hold a store, which would otherwise show only at the first write.</summary>
    public Task CheckServerAsync(CancellationToken cancellation) => _bucket?.PrepareAsync(cancellation) ?? Task.CompletedTask;

    /// <summary>An experiment has one grain in the whole cluster, so any number of commands may drive it.</summary>
    public override Task<IDisposable?> TryLockAsync(string id) => Task.FromResult<IDisposable?>(new NoLock());

    protected override async Task<IGrainConnection> ConnectAsync() => await ClusterConnection.OpenAsync(Settings);

    private sealed class NoLock : IDisposable
    {
        public void Dispose()
        {
        }
    }
}
