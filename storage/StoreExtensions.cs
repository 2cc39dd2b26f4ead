using System.Text.Json.Serialization.Metadata;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage;

/// <summary>The ways in which every layer uses a store.</summary>
internal static class StoreExtensions
{
    /// <summary>How many requests to keep going at once when reading or writing many blobs.</summary>
    public const int Concurrency = 16;

    extension(IStore store)
    {
        /// <summary>A blob that has to exist.</summary>
        public async Task<byte[]> RequireAsync(string key, CancellationToken cancellation) =>
            (await store.ReadAsync(key, Array.MaxLength, cancellation))?.Bytes
            ?? throw new DamagedBlobException(key, "is missing");

        public async Task<T> RequireAsync<T>(string key, JsonTypeInfo<T> type, CancellationToken cancellation) =>
            Document.Read(key, await store.RequireAsync(key, cancellation), type);

        /// <summary>Whether a sound envelope is stored. A damaged one counts as missing, and so is computed again.</summary>
        public async Task<bool> HasEnvelopeAsync(string key, CancellationToken cancellation) =>
            await store.ReadAsync(key, Array.MaxLength, cancellation) is { } blob
                && BinaryEnvelopeReader.IsSound(key, blob.Bytes);

        /// <summary>Gives a blob that has to exist to <paramref name="use"/>, in reused memory that it must not keep.</summary>
        public async Task<T> UseAsync<T>(string key, Func<ReadOnlyMemory<byte>, T> use, CancellationToken cancellation)
        {
            const int UsualBytes = 4 << 20;
            using var room = new RentedBytes(UsualBytes);
            return await store.ReadIntoAsync(key, room.Memory, cancellation) is <= UsualBytes and var length
                ? use(room.Memory[..(int)length])
                : use(await store.RequireAsync(key, cancellation));
        }

        /// <summary>Writes the blob unless it is there and whole, and says whether it wrote.</summary>
        public async Task<bool> EnsureAsync(
            string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation)
        {
            if (await store.HoldsAsync(key, bytes, cancellation))
            {
                return false;
            }

            await store.WriteAsync(key, bytes, durability, cancellation);
            return true;
        }
    }
}
