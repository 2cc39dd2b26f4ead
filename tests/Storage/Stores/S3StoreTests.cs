using System.Net;
using Amazon.S3;
using Biosweep.Storage;
using Biosweep.Storage.S3;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Tests.Storage.Stores;

public sealed class S3StoreTests(S3Server server) : StoreContract, IClassFixture<S3Server>, IAsyncLifetime
{
    private const string Key = "platform/one";

    private S3Bucket _bucket = null!;
    private S3Store _store = null!;

    private protected override IStore Store => _store;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // With pages of one key, every listing takes several requests.
    public async ValueTask InitializeAsync() => _store = new(_bucket = await server.NewBucketAsync()) { PageSize = 1 };

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Theory]
    [InlineData("If-Match")]
    [InlineData("If-None-Match")]
    public async Task A_server_that_ignores_a_condition_is_refused_before_anything_is_stored(string condition)
    {
        using var proxy = NewProxy();
        proxy.Replace = (request, status) =>
            status == HttpStatusCode.PreconditionFailed && request.Headers[condition] is not null ? HttpStatusCode.OK : null;

        var refusal = await Assert.ThrowsAsync<StoreException>(
            () => With("AWS_ENDPOINT_URL", proxy.Url).WriteAsync(Key, new byte[1], Durability.Flushed, Token));

        Assert.Contains("does not honour conditional writes", refusal.Message, StringComparison.Ordinal);
        Assert.Empty(await Store.ListAsync("platform/", Token));
    }

    [Fact]
    public async Task A_conditional_write_whose_answer_is_lost_does_not_lose_to_itself()
    {
        using var proxy = NewProxy();
        proxy.Replace = (request, status) => (request.HttpMethod, status) is ("PUT", HttpStatusCode.OK)
            && request.RawUrl!.EndsWith(Key, StringComparison.Ordinal) ? HttpStatusCode.BadGateway : null;

        var tag = await With("AWS_ENDPOINT_URL", proxy.Url).TryReplaceAsync(Key, new byte[1], tag: null, Token);

        Assert.Equal((await Store.ReadAsync(Key, 1, Token))!.Tag, tag);
    }

    [Theory, InlineData(429), InlineData(499), InlineData(503)]
    public async Task A_server_that_is_busy_starting_or_stopping_is_an_outage(int status)
    {
        using var proxy = NewProxy();
        proxy.Replace = (_, _) => (HttpStatusCode)status;

        await Assert.ThrowsAsync<StoreUnavailableException>(() => With("AWS_ENDPOINT_URL", proxy.Url).ReadAsync(Key, 1, Token));
    }

    [Fact]
    public async Task A_bucket_that_goes_is_an_outage_and_not_an_empty_store()
    {
        await _store.PrepareAsync(Token);
        await _bucket.Client.DeleteBucketAsync(_bucket.Name, Token);

        await Assert.ThrowsAsync<StoreUnavailableException>(() => Store.ReadAsync(Key, 1, Token));
    }

    [Fact]
    public async Task A_versioned_buckets_copies_are_listed_and_deleted_without_the_current_blob()
    {
        var copies = new S3Versions(_bucket);
        await _store.PrepareAsync(Token);
        Assert.Empty(await copies.ListAsync("site-a", Token));
        await _bucket.Client.PutBucketVersioningAsync(
            new() { BucketName = _bucket.Name, VersioningConfig = new() { Status = VersionStatus.Enabled } }, Token);
        foreach (var (index, key) in ((string[])["site-a/kept", "site-a/kept", "site-a/gone"]).Index())
        {
            await Store.WriteAsync(key, new[] { (byte)index }, Durability.Flushed, Token);
        }

        await Store.DeleteAsync("site-a/gone", Token);
        var found = await copies.ListAsync("site-a", Token);

        Assert.Equal([("site-a/gone", false), ("site-a/kept", true)], found.Select(copy => (copy.Key, copy.BlobExists)).Order());
        await Assert.AllAsync(found, async copy => Assert.True(await copies.TryDeleteAsync(copy, Token)));
        Assert.Empty(await copies.ListAsync("site-a", Token));
        Assert.Equal([1], await Store.RequireAsync("site-a/kept", Token));
    }

    [Fact]
    public async Task Storage_that_is_away_is_told_from_storage_that_refuses()
    {
        await Assert.ThrowsAsync<StoreUnavailableException>(
            () => With("AWS_ENDPOINT_URL", $"http://127.0.0.1:{Processes.FreePort()}").ReadAsync(Key, 1, Token));
        var refusal = await Assert.ThrowsAsync<StoreException>(
            () => With("AWS_SECRET_ACCESS_KEY", "mistyped").ReadAsync(Key, 1, Token));

        Assert.Contains("Check AWS_ACCESS_KEY_ID", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("mistyped", refusal.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("AWS_ACCESS_KEY_ID", "")]
    [InlineData("AWS_SECRET_ACCESS_KEY", "")]
    [InlineData("AWS_ENDPOINT_URL", "")]
    [InlineData("AWS_ENDPOINT_URL", "localhost:9000")]
    public void A_missing_variable_is_named_and_not_looked_for_elsewhere(string name, string value) =>
        Assert.Contains(name, Assert.Throws<InputException>(() => With(name, value)).Message, StringComparison.Ordinal);

    private HttpProxy NewProxy() => new(server.Variables["AWS_ENDPOINT_URL"]);

    private S3Store With(string name, string value) =>
        new(S3Bucket.Open(_bucket.Name, asked => asked == name ? value : server.Variables.GetValueOrDefault(asked)));
}
