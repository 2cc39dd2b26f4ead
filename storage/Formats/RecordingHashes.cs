using System.IO.Hashing;

namespace Biosweep.Storage.Formats;

/// <summary>
/// The SHA-256 of whole canonical recordings. A run reads back those that it has just stored, and knows them by a checksum that
/// costs a tenth as much. Only what this process encoded is remembered, never what a site sent.
/// </summary>
internal static class RecordingHashes
{
    private static readonly Known?[] Recent = new Known?[8192];

    public static string Of(ReadOnlySpan<byte> encoded)
    {
        var hash = Keys.Hash(encoded);
        Recent[SlotOf(hash)] = new(hash, XxHash128.HashToUInt128(encoded));
        return hash;
    }

    public static bool Match(ReadOnlySpan<byte> stored, string hash) => Recent[SlotOf(hash)] is { } known && known.Hash == hash
        ? XxHash128.HashToUInt128(stored) == known.Checksum
        : Keys.Hash(stored) == hash;

    private static int SlotOf(string hash) => hash.GetHashCode(StringComparison.Ordinal) & (Recent.Length - 1);

    private sealed record Known(string Hash, UInt128 Checksum);
}
