using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>
/// Allocates large arrays on huge pages, as NumPy does. In a virtual machine, the first touch of each small page can cost more
/// than parsing the numbers that fill it, and Linux commonly gives huge pages only to those who ask.
/// </summary>
internal static partial class HugePages
{
    private const int PageBytes = 2 << 20;
    private const int PageValues = PageBytes / sizeof(double);
    private const int AdviseHuge = 14;

    /// <summary>Room for so many values, not cleared.</summary>
    public static unsafe ArraySegment<double> Allocate(int length)
    {
        if (length < PageValues || !OperatingSystem.IsLinux())
        {
            return GC.AllocateUninitializedArray<double>(length);
        }

        // The slack lets the values start on a page. It is never touched, and so takes no memory.
        var pages = (length + PageValues - 1) / PageValues;
        var array = GC.AllocateUninitializedArray<double>((pages + 1) * PageValues);
        fixed (double* first = array)
        {
            var skipped = (int)(-(nint)first & (PageBytes - 1)) / sizeof(double);

            // It is only advice: if it is refused, the array works as any other.
            _ = Advise(first + skipped, (nuint)pages * PageBytes, AdviseHuge);
            return new(array, skipped, length);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static unsafe partial int Advise(void* start, nuint bytes, int advice);
}
