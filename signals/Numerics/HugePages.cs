using System.Runtime.InteropServices;

namespace Biosweep.Signals.Numerics;

/// <summary>
/// Allocates large arrays on huge pages, as NumPy does. In a virtual machine, the first touch of each small page can cost more
/// than parsing the numbers that fill it, and Linux commonly gives huge pages only on request.
/// </summary>
internal static partial class HugePages
{
    public const int PageBytes = 2 << 20;
    private const int AdviseHuge = 14;

    // A virtual machine may first have to get a huge page back from its host, while it has enough small ones at hand.
    private const int LeastBytes = 32 << 20;

    /// <summary>An array, not cleared. The whole pages within it are huge, if they make up so many bytes.</summary>
    public static unsafe T[] Allocate<T>(int length, int leastBytes = LeastBytes)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* first = array)
        {
            var (start, end) = (((nint)first + PageBytes - 1) & -PageBytes, (nint)(first + length) & -PageBytes);
            if (end - start >= leastBytes && OperatingSystem.IsLinux())
            {
                // It is only advice: if it is refused, the array works as any other.
                _ = Advise((void*)start, (nuint)(end - start), AdviseHuge);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static unsafe partial int Advise(void* start, nuint bytes, int advice);
}
