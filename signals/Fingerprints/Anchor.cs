using System.Numerics;
using System.Runtime.InteropServices;

namespace Biosweep.Signals.Fingerprints;

/// <summary>A peak that a signal's content singles out, so that every copy has it too. Its layout is stored.</summary>
/// <param name="Position">In samples of the <see cref="FingerprintBand"/>.</param>
/// <param name="Signs">For 64 points around the peak, whether the band has the peak's sign there.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Anchor(int Position, ulong Signs)
{
    /// <summary>
    /// Every other sign: enough to make chance meetings rare, and few enough for some keys to survive rounding.
    /// </summary>
    public uint Key => ((uint)Signs & 0x5555_5555) | ((uint)(Signs >> 31) & 0xAAAA_AAAA);

    public int DistanceTo(Anchor other) => BitOperations.PopCount(Signs ^ other.Signs);
}
