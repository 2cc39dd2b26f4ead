namespace Biosweep.Storage.Stores;

/// <summary>
/// The earlier versions, snapshots and soft-deleted blobs that a storage server keeps beside its current blobs.
/// </summary>
internal interface IRetainedCopies
{
    /// <summary>Those of one container.</summary>
    Task<List<RetainedCopy>> ListAsync(string container, CancellationToken cancellation);

    /// <summary>Deletes a version or snapshot, unless a retention policy, a hold or a missing right forbids it.</summary>
    Task<bool> TryDeleteAsync(RetainedCopy copy, CancellationToken cancellation);
}

/// <param name="Key">The blob that it is a copy of.</param>
/// <param name="VersionId">Set for a version.</param>
/// <param name="Snapshot">Set for a snapshot.</param>
/// <param name="BlobExists">Whether there is a current blob of that key.</param>
/// <param name="DaysLeft">If it is soft-deleted, the days until Azure erases it.</param>
internal sealed record RetainedCopy(string Key, string? VersionId, string? Snapshot, bool BlobExists, int? DaysLeft);
