using Biosweep.Storage;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Storage.Stores;

/// <summary>What every store must do.</summary>
public abstract class StoreContract
{
    private const string Key = "platform/things/one";

    private protected abstract IStore Store { get; }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_empty_store_has_nothing()
    {
        Assert.Null(await Store.ReadAsync(Key, 10, Token));
        Assert.False(await Store.HoldsAsync(Key, new byte[] { 1 }, Durability.Flushed, Token));
        Assert.Empty(await Store.ListAsync("platform/things/", Token));
        Assert.Empty(await Store.ListContainersAsync(Token));
        await Store.DeleteAsync(Key, Token);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    [InlineData(9 << 20)]
    public async Task A_blob_comes_back_as_written_and_is_told_from_any_other(int length)
    {
        var bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        await Store.WriteAsync(Key, new byte[] { 1, 2 }, Durability.Cached, Token);
        await Store.WriteAsync(Key, bytes, Durability.Flushed, Token);

        Assert.Equal(bytes, await Store.RequireAsync(Key, Token));
        Assert.True(await Store.HoldsAsync(Key, bytes, Durability.Flushed, Token));
        byte[] other = length == 0 ? [0] : [.. bytes[..^1], (byte)(bytes[^1] ^ 1)];
        Assert.False(await Store.HoldsAsync(Key, other, Durability.Flushed, Token));
    }

    [Fact]
    public async Task A_blob_past_the_expected_size_is_not_read()
    {
        await Store.WriteAsync(Key, new byte[100], Durability.Cached, Token);

        await Assert.ThrowsAsync<DamagedBlobException>(() => Store.ReadAsync(Key, 99, Token));
        var room = Enumerable.Repeat((byte)7, 100).ToArray();
        Assert.Equal(100, await Store.ReadIntoAsync(Key, room.AsMemory(0, 99), Token));
        Assert.DoesNotContain((byte)0, room);
        Assert.Equal(100, await Store.ReadIntoAsync(Key, room, Token));
        Assert.Equal(new byte[100], room);
        Assert.Null(await Store.ReadIntoAsync($"{Key}-more", room, Token));
    }

    [Fact]
    public async Task A_replacement_needs_the_current_tag()
    {
        var first = await Store.TryReplaceAsync(Key, new byte[] { 1 }, tag: null, Token);
        var second = await Store.TryReplaceAsync(Key, new byte[] { 2 }, first, Token);

        Assert.NotNull(second);
        Assert.Null(await Store.TryReplaceAsync(Key, new byte[] { 3 }, first, Token));
        Assert.Null(await Store.TryReplaceAsync(Key, new byte[] { 4 }, tag: null, Token));
        var stored = await Store.ReadAsync(Key, 1, Token);
        Assert.Equal([2], stored!.Bytes);
        Assert.Equal(second, stored.Tag);
    }

    [Fact]
    public async Task A_deleted_blobs_tag_does_not_bring_it_back()
    {
        var tag = await Store.TryReplaceAsync(Key, new byte[] { 1 }, tag: null, Token);
        await Store.DeleteAsync(Key, Token);

        Assert.Null(await Store.TryReplaceAsync(Key, new byte[] { 2 }, tag, Token));
        Assert.Null(await Store.ReadAsync(Key, 1, Token));
    }

    [Fact]
    public async Task Of_many_who_create_a_blob_at_once_one_wins()
    {
        var tags = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(i => Task.Run(() => Store.TryReplaceAsync(Key, new[] { (byte)i }, null, Token))));

        var winner = Assert.Single(tags.Index(), tag => tag.Item is not null);
        Assert.Equal([(byte)winner.Index], await Store.RequireAsync(Key, Token));
    }

    [Fact]
    public async Task Of_many_who_replace_a_blob_at_once_one_wins()
    {
        var tag = await Store.TryReplaceAsync(Key, new byte[2], tag: null, Token);

        var tags = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(i => Task.Run(() => Store.TryReplaceAsync(Key, new[] { (byte)i }, tag, Token))));

        Assert.Equal(
            [(byte)Assert.Single(tags.Index(), won => won.Item is not null).Index], await Store.RequireAsync(Key, Token));
    }

    [Fact]
    public async Task A_reader_never_sees_half_a_blob()
    {
        await Store.WriteAsync(Key, new byte[200_000], Durability.Cached, Token);
        var writing = Task.WhenAll(Enumerable.Range(1, 10).Select(i =>
            Task.Run(() => Store.WriteAsync(Key, Enumerable.Repeat((byte)i, 200_000).ToArray(), Durability.Cached, Token))));
        do
        {
            var bytes = await Store.RequireAsync(Key, Token);
            Assert.Equal(200_000, bytes.AsSpan().Count(bytes[0]));
        }
        while (!writing.IsCompleted);
        await writing;
    }

    [Fact]
    public async Task A_listing_has_what_lies_under_its_prefix_in_order()
    {
        string[] keys = ["site-b/x/2", "site-b/x/deep/3", "site-b/x/1", "site-b/xy/4", "site-a/x/5", "site-b/x/gone"];
        foreach (var key in keys)
        {
            await Store.WriteAsync(key, new byte[3], Durability.Cached, Token);
        }

        await Store.DeleteAsync("site-b/x/gone", Token);

        var listed = await Store.ListAsync("site-b/x/", Token);
        Assert.Equal(["site-b/x/1", "site-b/x/2", "site-b/x/deep/3"], listed.Select(blob => blob.Key));
        Assert.All(listed, blob => Assert.Equal(3, blob.Bytes));
        Assert.Equal(["site-a", "site-b"], await Store.ListContainersAsync(Token));
    }

    [Theory]
    [InlineData("site-a/../platform/x")]
    [InlineData("site-a/..\\x")]
    [InlineData("/etc/x")]
    public async Task A_key_cannot_leave_its_place(string key) =>
        await Assert.ThrowsAsync<ArgumentException>(() => Store.WriteAsync(key, new byte[1], Durability.Cached, Token));
}
