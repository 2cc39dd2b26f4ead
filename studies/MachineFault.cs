using Biosweep.Signals.Numerics;

namespace Biosweep.Studies;

/// <summary>
/// Tells a fault of the machine (memory, disks, open files) from one of the data. Only the second may exclude a recording or
/// fail a trial, since another run on the same data would not meet the first.
/// </summary>
internal static class MachineFault
{
    public static bool IsBehind(Exception fault) => CauseOf(fault) is not null;

    /// <summary>Says what was lacking. Only for a fault that the machine is behind.</summary>
    public static string Describe(Exception fault) => fault is MachineFaultException ? fault.Message : CauseOf(fault) switch
    {
        OutOfMemoryException => $"It needs more than the {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB of memory "
            + "that this process may use. Give it more (DOTNET_GCHeapHardLimit, or the container's limit).",
        var cause => $"The system reports: {cause!.Message.Trim().TrimEnd('.')}.",
    };

    /// <summary>Compacts the heap, large arrays included, before work that needs much or is tried again alone.</summary>
    public static void ReleaseMemory()
    {
        BufferPool.Clear();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, true, compacting: true);
    }

    // ENOSPC, EDQUOT on Linux and on macOS, and Windows' two codes.
    public static bool IsFullDisk(Exception fault) =>
        fault is IOException { HResult: 28 or 122 or 69 or unchecked((int)0x80070070) or unchecked((int)0x80070027) };

    // Readers and libraries wrap what they meet, so the causes count too.
    private static Exception? CauseOf(Exception? fault) => fault switch
    {
        null => null,
        OutOfMemoryException or FileLoadException or DllNotFoundException => fault,

        // An assembly, which is not found when no more files can be opened.
        FileNotFoundException { FileName: { } name } when name.Contains(", Version=", StringComparison.Ordinal) => fault,
        IOException when fault.GetType() == typeof(IOException) && IsSystemError(fault.HResult) => fault,
        AggregateException all => all.InnerExceptions.Select(CauseOf).FirstOrDefault(cause => cause is not null),
        _ => CauseOf(fault.InnerException),
    };

    // An errno or a Windows error, except those for a wrong name, a loop of links or an offset that a damaged file gave.
    private static bool IsSystemError(int code) => OperatingSystem.IsWindows()
        ? code >>> 16 == 0x8007 && (code & 0xFFFF) is not (87 or 123 or 131 or 1921)
        : code is > 0 and not (22 or 40 or 62 or 75);
}

/// <summary>A fault of the machine, with the work that met it.</summary>
internal sealed class MachineFaultException(string work, Exception cause)
    : Exception($"{work} {MachineFault.Describe(cause)}", cause);
