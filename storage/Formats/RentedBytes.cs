using Biosweep.Signals.Numerics;

namespace Biosweep.Storage.Formats;

/// <summary>Reused room for a blob on its way to or from the store. Nothing may use it after it is disposed.</summary>
internal sealed class RentedBytes(int length) : IDisposable
{
    private byte[]? _array = BufferPool.Rent<byte>(length);

    public Memory<byte> Memory => (_array ?? throw new ObjectDisposedException(nameof(RentedBytes))).AsMemory(0, length);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _array, null) is { } array)
        {
            BufferPool.Return(array);
        }
    }
}
