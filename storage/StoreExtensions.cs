using System.Text.Json.Serialization.Metadata;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage;

/// <summary>The ways in which every layer uses a store.</summary>
internal static class StoreExtensions
{
    /// <summary>How many requests to keep going at once when reading or writing many blobs.</summary>
    public const int Concurrency = 16;

    /// <summary>The same within work of which a silo runs several.</summary>
    private const int FewAtOnce = 4;

    extension(IStore store)
    {
        /// <summary>The sites' containers, in ordinal order.</summary>
        public async Task<IReadOnlyList<string>> ListSitesAsync(CancellationToken cancellation) =>
            [.. (await store.ListContainersAsync(cancellation)).Where(Keys.IsSite)];

        /// <summary>A blob that has to exist.</summary>
        public async Task<byte[]> RequireAsync(string key, CancellationToken cancellation) =>
            (await store.ReadAsync(key, Array.MaxLength, cancellation))?.Bytes
            ?? throw new DamagedBlobException(key, "is missing");

        public async Task<T> RequireAsync<T>(string key, JsonTypeInfo<T> type, CancellationToken cancellation) =>
            Document.Read(key, await store.RequireAsync(key, cancellation), type);

        /// <summary>Whether a sound envelope is stored. A damaged one counts as missing, and so is computed again.</summary>
        public async Task<bool> HasEnvelopeAsync(string key, CancellationToken cancellation) =>
            await store.TryOpenAsync(key, _ => key, cancellation) is not null;

        public async Task<bool> HasEnvelopesAsync(IReadOnlyList<string> keys, CancellationToken cancellation) => !Array.Exists(
            await Concurrently.MapAsync(keys, FewAtOnce, key => store.TryOpenAsync(key, _ => key, cancellation), cancellation),
            found => found is null);

        /// <summary>What <paramref name="read"/> makes of a stored envelope, or null if that is missing or damaged.</summary>
        public Task<T?> TryOpenAsync<T>(string key, Func<BinaryEnvelopeReader, T?> read, CancellationToken cancellation)
            where T : class => store.UseAsync(
            key,
            bytes =>
            {
                try
                {
                    return read(new(key, bytes));
                }
                catch (DamagedBlobException)
                {
                    return null;
                }
            },
            missing: () => null,
            cancellation);

        /// <summary>Gives a blob that has to exist to <paramref name="use"/>, in reused memory that it must not keep.</summary>
        public Task<T> UseAsync<T>(string key, Func<ReadOnlyMemory<byte>, T> use, CancellationToken cancellation) =>
            store.UseAsync(key, use, missing: () => throw new DamagedBlobException(key, "is missing"), cancellation);

        private async Task<T> UseAsync<T>(
            string key, Func<ReadOnlyMemory<byte>, T> use, Func<T> missing, CancellationToken cancellation)
        {
            const int UsualBytes = 4 << 20;
            using var room = new RentedBytes(UsualBytes);
            return await store.ReadIntoAsync(key, room.Memory, cancellation) switch
            {
                null => missing(),
                <= UsualBytes and { } length => use(room.Memory[..(int)length]),
                _ => await store.ReadAsync(key, Array.MaxLength, cancellation) is { } blob ? use(blob.Bytes) : missing(),
            };
        }

        /// <summary>Writes the blob unless it is there and whole, and says whether it wrote.</summary>
        public async Task<bool> EnsureAsync(
            string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation)
        {
            if (await store.HoldsAsync(key, bytes, durability, cancellation))
            {
                return false;
            }

            await store.WriteAsync(key, bytes, durability, cancellation);
            return true;
        }
    }
}
