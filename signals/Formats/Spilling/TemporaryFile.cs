using Microsoft.Win32.SafeHandles;

namespace Biosweep.Signals.Formats.Spilling;

/// <summary>
/// A file with no name (on Windows, one that no other program can open). The system frees it when it is closed, however the
/// process ends, so no copy of a patient's data is left behind.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    // A file that nobody disposes of stays until it is collected. This brings a collection about when the next is opened.
    private const long Pressure = 1 << 30;

    // /tmp is often memory.
    private const string OnDisk = "/var/tmp";

    private readonly FileStream _stream;

    public TemporaryFile()
    {
        GC.AddMemoryPressure(Pressure);
        var mayChoose = OperatingSystem.IsLinux() && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("TMPDIR"));
        try
        {
            _stream = Create(mayChoose ? OnDisk : Path.GetTempPath());
        }
        catch (Exception fault) when (mayChoose && fault is IOException or UnauthorizedAccessException)
        {
            _stream = Create(Path.GetTempPath());
        }

        Handle = _stream.SafeFileHandle;
    }

    ~TemporaryFile() => GC.RemoveMemoryPressure(Pressure);

    public SafeFileHandle Handle { get; }

    public void Dispose()
    {
        _stream.Dispose();
        GC.RemoveMemoryPressure(Pressure);
        GC.SuppressFinalize(this);
    }

    private static FileStream Create(string folder)
    {
        var path = Path.Combine(folder, $"biosweep-{Path.GetRandomFileName()}");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, Share = FileShare.None };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var stream = new FileStream(path, options);
        File.Delete(path);
        return stream;
    }
}
