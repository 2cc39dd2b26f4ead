using System.Net;
using Amazon.S3;
using Amazon.S3.Model;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.S3;

/// <summary>The earlier versions that a bucket keeps if its versioning is, or ever was, on.</summary>
internal sealed class S3Versions(S3Bucket bucket) : IRetainedCopies
{
    public async Task<List<RetainedCopy>> ListAsync(string container, CancellationToken cancellation)
    {
        var versions = new List<S3ObjectVersion>();
        var request = new ListVersionsRequest { BucketName = bucket.Name, Prefix = $"{container}/" };
        for (var hasMore = await IsVersionedAsync(cancellation); hasMore;)
        {
            var page = await bucket.SendAsync(deadline => bucket.Client.ListVersionsAsync(request, deadline.Token), cancellation);
            versions.AddRange((page.Versions ?? []).Where(version => version.IsDeleteMarker != true));
            (hasMore, request.KeyMarker, request.VersionIdMarker) =
                (page.IsTruncated == true, page.NextKeyMarker, page.NextVersionIdMarker);
        }

        var current = versions.Where(version => version.IsLatest == true).Select(version => version.Key).ToHashSet();
        return versions.FindAll(version => version.IsLatest != true).ConvertAll(version =>
            new RetainedCopy(version.Key, version.VersionId, Snapshot: null, current.Contains(version.Key), DaysLeft: null));
    }

    // Without an id, the request would delete the current object.
    public async Task<bool> TryDeleteAsync(RetainedCopy copy, CancellationToken cancellation) =>
        !string.IsNullOrEmpty(copy.VersionId) && await bucket.SendAsync(
            async deadline =>
            {
                try
                {
                    await bucket.Client.DeleteObjectAsync(bucket.Name, copy.Key, copy.VersionId, deadline.Token);
                    return true;
                }
                catch (AmazonS3Exception locked) when (locked.StatusCode is HttpStatusCode.Forbidden or HttpStatusCode.BadRequest)
                {
                    return false;
                }
            },
            cancellation);

    private Task<bool> IsVersionedAsync(CancellationToken cancellation) => bucket.SendAsync(
        async deadline =>
        {
            try
            {
                var status = (await bucket.Client.GetBucketVersioningAsync(bucket.Name, deadline.Token)).VersioningConfig?.Status;
                return status == VersionStatus.Enabled || status == VersionStatus.Suspended;
            }
            catch (AmazonS3Exception unknown) when (unknown.StatusCode == HttpStatusCode.NotImplemented)
            {
                return false;
            }
        },
        cancellation);
}
