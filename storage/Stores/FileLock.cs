namespace Biosweep.Storage.Stores;

/// <summary>A lock between processes, which the operating system releases however its holder ends.</summary>
internal static class FileLock
{
    /// <summary>The lock, or null if someone holds it.</summary>
    public static IDisposable? TryTake(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException fault) when (IsContention(fault))
        {
            return null;
        }
    }

    public static async Task<IDisposable> TakeAsync(string path, CancellationToken cancellation)
    {
        IDisposable? held;
        while ((held = TryTake(path)) is null)
        {
            await Task.Delay(5, cancellation);
        }

        return held;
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

    // EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows. A full or read-only disk must not be waited for.
    private static bool IsContention(IOException fault) => fault.HResult is 11 or 35 or unchecked((int)0x80070020);
}
