using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Biosweep.Learning.Kernels;

/// <summary>Partitions eight list entries at once: a table gives the shuffle that moves the chosen lanes to the front.</summary>
internal static unsafe class VectorPartition
{
    /// <summary>For each set of the eight lanes, as bits, those lanes in order. It is pinned, and so has an address.</summary>
    private static readonly int[] Table = MakeTable();

    /// <summary>The table, for a loop to fetch once.</summary>
    public static int* Shuffles => (int*)Unsafe.AsPointer(ref Table[0]);

    /// <summary>Stores the chosen lanes first. All eight places are written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pack(Vector256<int> lanes, uint chosen, int* shuffles, void* destination)
    {
        var order = Vector256.Load(shuffles + 8 * (nuint)chosen);
        (Avx2.IsSupported ? Avx2.PermuteVar8x32(lanes, order) : Vector256.Shuffle(lanes, order)).Store((int*)destination);
    }

    private static int[] MakeTable()
    {
        var table = GC.AllocateArray<int>(8 * 256, pinned: true);
        for (var chosen = 0; chosen < 256; chosen++)
        {
            for (int lane = 0, at = 8 * chosen; lane < 8; lane++)
            {
                if ((chosen >> lane & 1) != 0)
                {
                    table[at++] = lane;
                }
            }
        }

        return table;
    }
}
