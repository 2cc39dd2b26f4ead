using Biosweep.Signals.Numerics;
using Microsoft.Win32.SafeHandles;

namespace Biosweep.Signals.Formats.Spilling;

/// <summary>
/// Room for what is read from one recording or experiment: memory up to a budget, and beyond it pages of a temporary file.
/// </summary>
/// <param name="memoryBytes">The budget.</param>
/// <param name="borrows">Whether its arrays go back to the pool when it is disposed.</param>
internal sealed class SpillFile(long memoryBytes, bool borrows = false) : IDisposable
{
    public const int PageBytes = 64 << 10;

    /// <summary>Enough for any strip, trial or half-hour record, so that those never touch the disk.</summary>
    public const int UsualMemoryBytes = 32 << 20;

    private readonly Rentals? _rentals = borrows ? new() : null;
    private long _memoryLeft = memoryBytes;
    private long _pages;
    private TemporaryFile? _file;

    /// <summary>Whether disposing it frees anything.</summary>
    public bool IsOpen => _file is not null || _rentals is { IsEmpty: false };

    /// <summary>Set once the temporary file has failed. A reader may have taken that for damage to the recording.</summary>
    public IOException? Fault { get; private set; }

    private SafeFileHandle Handle => (_file ??= new()).Handle;

    /// <summary>Takes so many bytes from the budget, if it has them.</summary>
    public bool TryReserve(long bytes)
    {
        var fits = bytes <= _memoryLeft;
        _memoryLeft -= fits ? bytes : 0;
        return fits;
    }

    /// <summary>Room for so many values, not cleared.</summary>
    public ArraySegment<T> Allocate<T>(int length)
        where T : unmanaged => _rentals?.Rent<T>(length) ?? HugePages.Allocate<T>(length, HugePages.PageBytes);

    /// <summary>An empty stream for about so many bytes.</summary>
    public Stream NewStream(long bytes) => TryReserve(bytes) ? new MemoryStream((int)bytes) : new SpillStream(new(this));

    /// <summary>The offset of unused pages, one after another, for so many bytes.</summary>
    public long NewPages(long bytes = PageBytes)
    {
        var first = _pages;
        _pages += (bytes + PageBytes - 1) / PageBytes;
        return first * PageBytes;
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(Handle, bytes, offset);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Unusable(fault);
        }
    }

    public void Read(long offset, Span<byte> bytes)
    {
        try
        {
            for (int done = 0, count; done < bytes.Length; done += count > 0 ? count : throw new EndOfStreamException())
            {
                count = RandomAccess.Read(Handle, bytes[done..], offset + done);
            }
        }
        catch (IOException fault)
        {
            throw Unusable(fault);
        }
    }

    public void Dispose()
    {
        _rentals?.Dispose();
        if (_file is { Handle.IsClosed: false })
        {
            _file.Dispose();
        }
    }

    // With the code of an input/output error, so that it is known as a fault of the machine and never of the recording.
    private IOException Unusable(Exception fault) => Fault = new(
        "A long recording needs a temporary file of its own size. Set TMPDIR (on Windows, TMP) to a folder with room for it. "
            + fault.Message,
        OperatingSystem.IsWindows() ? unchecked((int)0x8007045D) : 5);
}
