using Biosweep.Signals;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Storage.Formats;

public sealed class ChunkedRecordingTests : IDisposable
{
    private static readonly Recording Sample = new(
    [
        new("II", "mV", 360, Samples.FromCounts(Series(i => (short)(i * i % 999)), 200, 1, 4))
        {
            Discontinuities = [new(2, 9.5)],
        },
        new("empty", null, null, Samples.From(Array.Empty<float>())),
        new("flat", null, 100, Samples.FromCounts(Series(_ => 7))),
        new(null, null, 50, Samples.From(Series(i => i % 97 == 0 ? double.NaN : i / 7.0))),
    ])
    {
        Annotations = Series(i => new Annotation(i, "N", true))[..100],
    };

    private static readonly ReadOnlyMemory<byte> Whole = Canonical.Bytes(Sample);
    private static readonly string Key = Keys.Recording("lab", Keys.Hash(Whole.Span));

    private readonly TempFolder _folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private FolderStore Store => new(_folder.Path);

    [Theory]
    [InlineData(200)]
    [InlineData(4096)]
    [InlineData(1 << 20)]
    public async Task It_has_the_same_hash_and_samples_in_chunks_of_any_size(int chunkBytes)
    {
        var sent = await SendAsync(chunkBytes);
        var back = await LoadAsync();

        Assert.Equal((Keys.NameOf(Key), Whole.Length), (sent.Hash, sent.Bytes));
        Assert.Equal(Whole.ToArray(), Canonical.Bytes(back).ToArray());
        Parallel.For(0, 300, seed =>
        {
            var random = new Random(seed);
            var (channel, start) = (random.GetItems([0, 2, 3], 1)[0], random.Next(3001));
            var values = new double[random.Next(3002 - start)];
            back.Channels[channel].Samples.CopyTo(start, values);
            Assert.Equal(Sample.Channels[channel].Samples.ToArray()[start..][..values.Length], values);
        });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_lost_or_damaged_chunk_fails_only_its_own_samples_and_is_all_that_is_sent_again(bool isLost)
    {
        await SendAsync();
        var chunk = _folder[ChunkIndex.KeyOf(Key, (await IndexAsync()).ChunkAt(part: 1, 4096).Checksum)];
        (isLost ? File.Delete : (Action<string>)(path => File.WriteAllBytes(path, new byte[1906])))(chunk);
        var samples = (await LoadAsync()).Channels[0].Samples;

        samples.CopyTo(0, new double[2048]);
        Assert.Throws<DamagedBlobException>(() => samples.CopyTo(2048, new double[1]));
        Assert.Equal(isLost ? 1 : 0, (await MissingAsync()).Count);
        await Assert.ThrowsAsync<DamagedBlobException>(() => StoredRecording.VerifyAsync(Store, Key, Whole.Length, Token));
        await Assert.ThrowsAsync<DamagedBlobException>(() => StoredRecording.UseAsync(
            Store, Key, Whole.Length, back => Task.FromResult(Parallel.ForEach(back.Channels, one => one.Samples.ToArray())),
            Token));

        Assert.Equal(1906, (await SendAsync()).SentBytes);
        Assert.Equal(Sample.Channels[0].Samples.ToArray(), samples.ToArray());
        Assert.Empty(await MissingAsync());
        await StoredRecording.VerifyAsync(Store, Key, Whole.Length, Token);
    }

    [Fact]
    public async Task One_that_format_1_stored_whole_is_not_sent_again_unless_it_is_damaged()
    {
        await Store.WriteAsync(Key, Whole, Durability.Cached, Token);
        Assert.Equal(0, (await SendAsync()).SentBytes);
        Assert.Single(await Store.ListAsync("site-lab/", Token));

        await Store.WriteAsync(Key, new byte[Whole.Length], Durability.Cached, Token);
        await SendAsync();
        Assert.Equal(Whole.ToArray(), Canonical.Bytes(await LoadAsync()).ToArray());
    }

    [Fact]
    public async Task An_outage_while_samples_are_read_is_the_stores_fault_and_spoils_no_later_read()
    {
        await SendAsync(chunkBytes: 200);
        var store = new FailingStore(Store);
        var samples = (await StoredRecording.LoadAsync(store, Key, Whole.Length, Token)).Channels[3].Samples;
        var expected = samples.ToArray();

        store.IsDown = true;
        Assert.Throws<StoreUnavailableException>(samples.ToArray);
        store.IsDown = false;

        Assert.Equal(expected, samples.ToArray());
    }

    [Fact]
    public async Task An_index_that_is_not_the_recordings_is_refused()
    {
        await SendAsync();
        var index = await IndexAsync();
        var (outline, first, rest) = (index.Parts[0], index.Parts[1], index.Parts.Skip(2).ToArray());
        ChunkIndex[] forgeries =
        [
            index with { Hash = new('0', 64) },
            index with { ChunkBytes = 0 },
            index with { Parts = [] },
            index with { Parts = [outline, .. rest, first] },
            index with { Parts = [outline, first with { Checksums = [] }, .. rest] },
            index with { Parts = [outline, first with { Bytes = first.Bytes - 2 }, .. rest] },
        ];

        foreach (var forged in forgeries)
        {
            await Store.WriteAsync(Key, forged.Encode(), Durability.Cached, Token);
            await Assert.ThrowsAsync<DamagedBlobException>(LoadAsync);
        }
    }

    public void Dispose() => _folder.Dispose();

    private static T[] Series<T>(Func<int, T> value) => [.. Enumerable.Range(0, 3001).Select(value)];

    private async Task<EncodedRecording> SendAsync(int chunkBytes = 4096)
    {
        var encoded = EncodedRecording.Of(Sample, chunkBytes);
        Assert.Equal(await encoded.EnsureAsync(Store, "lab", Durability.Flushed, Token), encoded.SentBytes > 0);
        return encoded;
    }

    private Task<Recording> LoadAsync() => StoredRecording.LoadAsync(Store, Key, Whole.Length, Token);

    private async Task<ChunkIndex> IndexAsync() => ChunkIndex.Decode(Key, Whole.Length, await Store.RequireAsync(Key, Token));

    private Task<HashSet<string>> MissingAsync() =>
        StoredRecording.MissingAsync(Store, "site-lab", [(Keys.NameOf(Key), Whole.Length)], Token);

    private sealed class FailingStore(IStore inner) : DelegatingStore(inner)
    {
        public bool IsDown { get; set; }

        public override Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation)
        {
            room.Span.Clear();
            return IsDown ? throw new StoreUnavailableException("It is down.") : base.ReadIntoAsync(key, room, cancellation);
        }
    }
}
