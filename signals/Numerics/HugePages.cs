using System.Runtime.InteropServices;

namespace Biosweep.Signals.Numerics;

/// <summary>
/// Allocates large arrays on huge pages, as NumPy does. In a virtual machine, the first touch of each small page can cost more
/// than parsing the numbers that fill it, and Linux commonly gives huge pages only on request.
/// </summary>
internal static partial class HugePages
{
    private const int PageBytes = 2 << 20;
    private const int PageValues = PageBytes / sizeof(double);
    private const int AdviseHuge = 14;

    /// <summary>Room for so many values, not cleared, aligned so that all of it lies on huge pages.</summary>
    public static unsafe ArraySegment<double> AllocateAligned(int length)
    {
        if (length < PageValues || !OperatingSystem.IsLinux())
        {
            return GC.AllocateUninitializedArray<double>(length);
        }

        // The slack is never touched, and so takes no memory.
        var array = Allocate<double>(((length + PageValues - 1) / PageValues + 1) * PageValues);
        fixed (double* first = array)
        {
            return new(array, (int)(-(nint)first & (PageBytes - 1)) / sizeof(double), length);
        }
    }

    /// <summary>An array, not cleared. The whole pages within it are huge.</summary>
    public static unsafe T[] Allocate<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* first = array)
        {
            var (start, end) = (((nint)first + PageBytes - 1) & -PageBytes, (nint)(first + length) & -PageBytes);
            if (end > start && OperatingSystem.IsLinux())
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
