using Biosweep.Storage.Blobs;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Storage.Stores;

public sealed class SlowConnectionTests(AzuriteServer azurite) : IClassFixture<AzuriteServer>
{
    private const string Key = "site-north/x";

    private readonly string _account = azurite.NewAccount();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private BlobStore Direct => new(StorageAccount.Parse(_account)!);

    private int Port => StorageAccount.Parse(_account)!.Blobs.Uri.Port;

    [Fact]
    public async Task Transfers_that_share_a_slow_line_all_finish_though_together_they_outlast_the_timeout()
    {
        using var line = new ThrottlingProxy(Port, bytesPerSecond: 1e6);
        var store = Through(line, TimeSpan.FromSeconds(1));
        var blobs = Enumerable.Range(0, 8).Select(i => (Key: $"{Key}{i}", Bytes: Noise(300_000, seed: i))).ToList();
        await Direct.WriteAsync(Key, default, Durability.Flushed, Token);

        await Task.WhenAll(blobs.Select(blob => store.WriteAsync(blob.Key, blob.Bytes, Durability.Flushed, Token)));

        foreach (var (key, bytes) in blobs)
        {
            Assert.Equal(bytes, (await Direct.ReadAsync(key, bytes.Length, Token))!.Bytes);
        }
    }

    [Fact]
    public async Task A_line_that_keeps_breaking_still_carries_a_blob()
    {
        using var line = new ThrottlingProxy(Port, bytesPerSecond: 1e9) { CutAfter = 300_000 };
        var bytes = Noise(400_000);

        await Through(line).WriteAsync(Key, bytes, Durability.Flushed, Token);

        Assert.Equal(bytes, (await Direct.ReadAsync(Key, bytes.Length, Token))!.Bytes);
    }

    [Fact]
    public async Task An_interrupted_transfer_shows_nothing_and_goes_on_from_the_blocks_that_arrived()
    {
        var bytes = Noise(3_000_000);
        await Direct.WriteAsync($"{Key}0", default, Durability.Flushed, Token);
        using var interrupt = new CancellationTokenSource();
        using var first = new ThrottlingProxy(Port, bytesPerSecond: 2e7);
        first.OnForwarded = sent => interrupt.CancelAfter(sent > 2_000_000 ? 0 : Timeout.Infinite);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Through(first).WriteAsync(Key, bytes, Durability.Flushed, interrupt.Token));
        first.OnForwarded = null;
        Assert.False(await Direct.HoldsAsync(Key, bytes, Durability.Flushed, Token));

        using var second = new ThrottlingProxy(Port, bytesPerSecond: 1e9);
        await Through(second).WriteAsync(Key, bytes, Durability.Flushed, Token);

        Assert.InRange(second.Forwarded, 1, 1_600_000);
        Assert.Equal(bytes, (await Direct.ReadAsync(Key, bytes.Length, Token))!.Bytes);
        Assert.True(await Direct.HoldsAsync(Key, bytes, Durability.Flushed, Token));
    }

    [Theory, InlineData(1), InlineData(2)]
    public async Task A_writer_whose_blocks_another_discards_still_writes_its_own_bytes(int othersSeed)
    {
        var (bytes, others) = (Noise(2_000_000, seed: 1), Noise(2_000_000, othersSeed));
        await Direct.WriteAsync($"{Key}0", default, Durability.Flushed, Token);
        using var line = new ThrottlingProxy(Port, bytesPerSecond: 1e9);
        var rival = new Lazy<Task>(() => Task.Run(() => Direct.WriteAsync(Key, others, Durability.Flushed, Token)));
        line.OnForwarded = sent => (sent > 1_000_000 ? rival.Value : Task.CompletedTask).Wait(Token);

        await Through(line).WriteAsync(Key, bytes, Durability.Flushed, Token);

        Assert.True(rival.IsValueCreated);
        Assert.Equal(bytes, (await Direct.ReadAsync(Key, bytes.Length, Token))!.Bytes);
    }

    private static byte[] Noise(int length, int seed = 0)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    private BlobStore Through(ThrottlingProxy line, TimeSpan? timeout = null) =>
        new(StorageAccount.Parse(_account.Replace($":{Port}/", $":{line.Port}/", StringComparison.Ordinal), timeout)!);
}
