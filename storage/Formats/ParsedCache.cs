using System.IO.Hashing;

namespace Biosweep.Storage.Formats;

/// <summary>
/// What was lately parsed and is still in use, by the checksum of its bytes. The grains and the client of one process then share
/// a large document. Its bytes are still read each time, so a change is always seen.
/// </summary>
internal sealed class ParsedCache<T>
    where T : class
{
    private const int Slots = 16;

    private readonly Entry?[] _entries = new Entry?[Slots];

    /// <summary>The value may be shared, so it must never be changed.</summary>
    public T Of(ReadOnlySpan<byte> bytes, Func<ReadOnlySpan<byte>, T> parse)
    {
        var checksum = XxHash128.HashToUInt128(bytes);
        ref var entry = ref _entries[(ulong)checksum % Slots];
        if (entry is not { } known || known.Checksum != checksum || !known.Value.TryGetTarget(out var value))
        {
            entry = new(checksum, new(value = parse(bytes)));
        }

        return value;
    }

    private sealed record Entry(UInt128 Checksum, WeakReference<T> Value);
}
