using System.Net;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Sas;
using Biosweep.Storage.Blobs;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Storage.Stores;

public sealed class BlobStoreTests(AzuriteServer azurite) : StoreContract, IClassFixture<AzuriteServer>
{
    private readonly StorageAccount _account = StorageAccount.Parse(azurite.NewAccount())!;

    private protected override IStore Store => new BlobStore(_account);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_sites_URL_opens_its_own_container_and_no_other()
    {
        var url = await AddAsync("north");
        await AddAsync("south");
        foreach (var container in (string[])["site-north", "site-south", "platform"])
        {
            await Store.WriteAsync($"{container}/x", new byte[1], Durability.Flushed, Token);
        }

        Assert.Equal(
            [HttpStatusCode.OK, HttpStatusCode.OK, HttpStatusCode.Created, HttpStatusCode.Forbidden],
            await TryAllAsync("site-north"));
        Assert.All(await TryAllAsync("site-south"), status => Assert.Equal(HttpStatusCode.Forbidden, status));
        Assert.All(await TryAllAsync("platform"), status => Assert.Equal(HttpStatusCode.Forbidden, status));

        // Reads, lists, writes and deletes with north's signature.
        async Task<HttpStatusCode[]> TryAllAsync(string container)
        {
            using var http = new HttpClient { DefaultRequestHeaders = { { "x-ms-blob-type", "BlockBlob" } } };
            var root = url.GetLeftPart(UriPartial.Path).Replace("site-north", container, StringComparison.Ordinal);
            using var content = new ByteArrayContent([7]);
            return
            [
                (await http.GetAsync($"{root}/x{url.Query}", Token)).StatusCode,
                (await http.GetAsync($"{root}{url.Query}&restype=container&comp=list", Token)).StatusCode,
                (await http.PutAsync($"{root}/x{url.Query}", content, Token)).StatusCode,
                (await http.DeleteAsync($"{root}/x{url.Query}", Token)).StatusCode,
            ];
        }
    }

    [Fact]
    public async Task A_revoked_URL_stays_dead_when_the_site_gets_a_new_one_and_is_never_quoted()
    {
        var old = await AddAsync("north");
        await WriteWithAsync(old);
        Assert.True(await new SiteAccess(_account).RevokeAsync("north", Token));
        await WriteWithAsync(await AddAsync("north"));

        var refusal = await Assert.ThrowsAsync<StoreException>(() => WriteWithAsync(old));
        Assert.Contains("revoked", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("sig=", refusal.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_expired_URL_is_refused()
    {
        var url = await new SiteAccess(_account).AddAsync("north", DateTimeOffset.UtcNow.AddMinutes(-1), Token);

        await Assert.ThrowsAsync<StoreException>(() => WriteWithAsync(url));
    }

    [Fact]
    public async Task A_URL_is_called_valid_only_while_the_account_accepts_the_key_that_signed_it()
    {
        foreach (var site in (string[])["east", "north", "south"])
        {
            await AddAsync(site);
        }

        // What the first release leaves, and what a change of key leaves.
        await _account.Blobs.GetBlobContainerClient("site-east").SetMetadataAsync(null, cancellationToken: Token);
        var south = _account.Blobs.GetBlobContainerClient("site-south");
        var formerKey = new StorageSharedKeyCredential(south.AccountName, Convert.ToBase64String(new byte[64]));
        var probe = new BlobClient(south.GetBlobClient("keyprobe").Uri, formerKey)
            .GenerateSasUri(BlobSasPermissions.Read, DateTimeOffset.UtcNow.AddDays(1));
        await south.SetMetadataAsync(new Dictionary<string, string> { ["keyprobe"] = probe.Query }, cancellationToken: Token);

        Assert.Equal(
            [UrlState.Unverified, UrlState.Valid, UrlState.KeyChanged],
            (await new SiteAccess(_account).ListAsync(Token)).Select(site => site.State));
    }

    [Theory]
    [InlineData("http://azurite:10000/biosweep", true)]
    [InlineData("http://azurite:10001/biosweep", false)]
    [InlineData("https://azurite:10000/biosweep", false)]
    public void An_unencrypted_URL_is_accepted_only_for_the_server_that_this_machine_already_uses(string endpoint, bool accepted)
    {
        var configured = StorageAccount.Parse($"AccountName=biosweep;AccountKey={azurite.Key};BlobEndpoint={endpoint}");

        var url = UploadUrl.Parse("http://azurite:10000/biosweep/site-north?sig=x", out _, configured);

        Assert.Equal(accepted ? "north" : null, url?.Site);
    }

    [Fact]
    public async Task Storage_that_is_away_is_told_from_storage_that_refuses()
    {
        var nobody = $"AccountName=a;AccountKey={azurite.Key};BlobEndpoint=http://127.0.0.1:{Processes.FreePort()}/a";

        var away = await Assert.ThrowsAsync<StoreUnavailableException>(
            () => new BlobStore(StorageAccount.Parse(nobody)!).ReadAsync("platform/x", 1, Token));
        Assert.DoesNotContain(azurite.Key, away.ToString(), StringComparison.Ordinal);
    }

    private static Task WriteWithAsync(Uri url) =>
        new BlobStore(UploadUrl.Parse(url.AbsoluteUri, out _)!)
            .WriteAsync("site-north/x", new byte[1], Durability.Flushed, Token);

    private Task<Uri> AddAsync(string site) => new SiteAccess(_account).AddAsync(site, DateTimeOffset.UtcNow.AddDays(1), Token);
}
