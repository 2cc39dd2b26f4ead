using System.Security.Cryptography;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Sas;

namespace Biosweep.Storage.Blobs;

/// <summary>
/// Gives out and revokes upload URLs. Each is a service SAS under a stored policy, the one kind that can be revoked by itself.
/// </summary>
internal sealed class SiteAccess(StorageAccount account)
{
    // Read, create, write and list: enough to send only what is missing, and not to delete.
    private const string Permissions = "rcwl";

    // Names both a container's metadata and a blob that never exists. The metadata holds a signature, made with the upload
    // URL's key, to read that blob. It opens nothing, and Azure accepts it for as long as it accepts that key.
    private const string KeyProbe = "keyprobe";

    public bool HasKey => account.Blobs.CanGenerateAccountSasUri;

    /// <summary>Makes the site's container if need be, and gives a URL that ends any earlier one.</summary>
    public Task<Uri> AddAsync(string site, DateTimeOffset expires, CancellationToken cancellation) => GuardAsync(
        async () =>
        {
            // Under a policy of the same name, a revoked URL would come back to life.
            var policy = $"upload-{RandomNumberGenerator.GetHexString(16, lowercase: true)}";
            var access = new BlobAccessPolicy { PolicyExpiresOn = expires, Permissions = Permissions };
            var container = ContainerOf(site);
            await container.CreateIfNotExistsAsync(cancellationToken: cancellation);
            await container.SetAccessPolicyAsync(
                permissions: [new() { Id = policy, AccessPolicy = access }],
                cancellationToken: cancellation);
            var metadata = (await container.GetPropertiesAsync(cancellationToken: cancellation)).Value.Metadata;
            metadata[KeyProbe] = container.GetBlobClient(KeyProbe).GenerateSasUri(BlobSasPermissions.Read, expires).Query;
            await container.SetMetadataAsync(metadata, cancellationToken: cancellation);
            return container.GenerateSasUri(new BlobSasBuilder
            {
                BlobContainerName = container.Name,
                Identifier = policy,
                Protocol = container.Uri.Scheme == Uri.UriSchemeHttps ? SasProtocol.Https : SasProtocol.None,
            });
        },
        cancellation);

    /// <summary>Ends the site's URL and keeps its data. False if there is no such site.</summary>
    public Task<bool> RevokeAsync(string site, CancellationToken cancellation) => GuardAsync(
        async () =>
        {
            try
            {
                await ContainerOf(site).SetAccessPolicyAsync(PublicAccessType.None, [], cancellationToken: cancellation);
                return true;
            }
            catch (RequestFailedException absent) when (absent.Status == 404)
            {
                return false;
            }
        },
        cancellation);

    public Task<IReadOnlyList<SiteEntry>> ListAsync(CancellationToken cancellation) => GuardAsync<IReadOnlyList<SiteEntry>>(
        async () =>
        {
            var sites = new List<SiteEntry>();
            var containers = account.Blobs.GetBlobContainersAsync(
                BlobContainerTraits.Metadata, BlobContainerStates.None, Keys.SitePrefix, cancellation);
            await foreach (var container in containers)
            {
                var access = await account.Blobs.GetBlobContainerClient(container.Name)
                    .GetAccessPolicyAsync(cancellationToken: cancellation);
                var expires = access.Value.SignedIdentifiers.Max(policy => policy.AccessPolicy.PolicyExpiresOn);
                var state = expires is null ? UrlState.None
                    : expires <= DateTimeOffset.UtcNow ? UrlState.Expired
                    : await ProbeKeyAsync(container, cancellation);
                sites.Add(new(Keys.SiteOf(container.Name), expires, state));
            }

            return sites;
        },
        cancellation);

    private async Task<UrlState> ProbeKeyAsync(BlobContainerItem container, CancellationToken cancellation)
    {
        if (container.Properties.Metadata is not { } metadata || !metadata.TryGetValue(KeyProbe, out var signature))
        {
            return UrlState.Unverified;
        }

        var blob = account.Blobs.GetBlobContainerClient(container.Name).GetBlobClient(KeyProbe).Uri;
        try
        {
            var signed = new UriBuilder(blob) { Query = signature }.Uri;
            await new BlobClient(signed, StorageAccount.Retrying(new BlobClientOptions())).ExistsAsync(cancellation);
            return UrlState.Valid;
        }
        catch (RequestFailedException refused) when (refused.Status == 403)
        {
            return UrlState.KeyChanged;
        }
    }

    private BlobContainerClient ContainerOf(string site) => account.Blobs.GetBlobContainerClient(Keys.Container(site));

    private Task<T> GuardAsync<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        AzureCalls.GuardAsync(account.Blobs.Uri.Authority, "Check the account's key.", call, cancellation);
}

/// <summary>A site, and when its upload URL ends; null if it has none.</summary>
internal sealed record SiteEntry(string Name, DateTimeOffset? Expires, UrlState State);

internal enum UrlState
{
    None,
    Valid,
    Expired,

    /// <summary>The account no longer has the key that signed it.</summary>
    KeyChanged,

    /// <summary>Not expired, but given out with no record of its key.</summary>
    Unverified,
}
