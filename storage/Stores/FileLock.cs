using Microsoft.Win32.SafeHandles;

namespace Biosweep.Storage.Stores;

/// <summary>A lock between processes, which the operating system releases however its holder ends.</summary>
internal static class FileLock
{
    private static readonly Retry WhileHeld = new(TimeSpan.FromMilliseconds(5), IsContention);

    /// <summary>Waits for the lock.</summary>
    public static Task<SafeFileHandle> TakeAsync(string path, CancellationToken cancellation) =>
        WhileHeld.RunAsync(() => Task.FromResult(Take(path)), cancellation);

    /// <summary>The lock, or null if someone keeps it for longer than <see cref="IsHeld"/> does.</summary>
    public static async Task<SafeFileHandle?> TryTakeAsync(string path)
    {
        try
        {
            return await (WhileHeld with { Repeats = 20 }).RunAsync(() => Task.FromResult(Take(path)), CancellationToken.None);
        }
        catch (IOException fault) when (IsContention(fault))
        {
            return null;
        }
    }

    /// <summary>Whether someone holds the lock. Several may ask at once without seeing each other.</summary>
    public static bool IsHeld(string path)
    {
        try
        {
            using var probe = File.Exists(path) ? File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read) : null;
            return false;
        }
        catch (IOException fault) when (IsContention(fault))
        {
            return true;
        }
    }

    private static SafeFileHandle Take(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
    }

    // EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows. A full or read-only disk must not be waited for.
    private static bool IsContention(Exception fault) => fault is IOException { HResult: 11 or 35 or unchecked((int)0x80070020) };
}
