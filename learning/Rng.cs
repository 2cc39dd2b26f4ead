using System.Runtime.CompilerServices;

namespace Biosweep.Learning;

/// <summary>
/// SplitMix64. <see cref="Random"/> does not promise the same numbers in every version of .NET, and results must repeat.
/// Mutable: pass it by reference.
/// </summary>
internal struct Rng(ulong seed)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private ulong _state = seed;

    /// <summary>
    /// The seed of a numbered place, such as a tree or a split, so that no choice depends on the order of work.
    /// </summary>
    public static ulong SeedFor(ulong seed, int place) => Mix(Mix(seed + Golden) + (uint)place);

    public ulong NextUInt64() => Mix(_state += Golden);

    /// <summary>A whole number from 0 up to, but not including, <paramref name="bound"/>.</summary>
    public int Next(int bound) => (int)((NextUInt64() >> 32) * (uint)bound >> 32);

    /// <summary>A number in [0, 1).</summary>
    public double NextDouble() => (NextUInt64() >> 11) * (1.0 / (1UL << 53));

    public void Shuffle(Span<int> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }
}
