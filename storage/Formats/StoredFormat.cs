using System.Text;
using System.Text.Json;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>
/// The versions that stored files carry. A file that format 1 can express is still written so, and keeps its hash: a recording is
/// known by that for ever.
/// </summary>
internal static class StoredFormat
{
    public const int First = 1;

    /// <summary>The latest.</summary>
    public const int Version = 2;

    /// <summary>Refuses a store that a later version has marked as its own.</summary>
    /// <returns>Whether the store is marked at all.</returns>
    public static async Task<bool> CheckAsync(IStore store, CancellationToken cancellation)
    {
        if (await store.ReadAsync(Keys.Format, 1 << 16, cancellation) is not { } blob)
        {
            return false;
        }

        var format = Declared(blob.Bytes) ?? throw new DamagedBlobException(Keys.Format, "names no format version");
        return format <= Version ? true : throw new NewerFormatException("The store", format);
    }

    /// <summary>Checks the store, and marks a new one. Call it before writing.</summary>
    public static async Task ClaimAsync(IStore store, CancellationToken cancellation)
    {
        if (!await CheckAsync(store, cancellation))
        {
            var mark = Sentence.Of($$"""{"format":{{Version}}}""");
            await store.TryReplaceAsync(Keys.Format, Encoding.UTF8.GetBytes(mark), tag: null, cancellation);
        }
    }

    /// <summary>The number under <c>format</c>, which comes first in every stored JSON file of any version.</summary>
    public static int? Declared(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        try
        {
            return reader.Read()
                && reader.Read() && reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals("format"u8)
                && reader.Read() && reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out var format)
                    ? format
                    : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
