using System.Buffers;
using Biosweep.Signals.Numerics;

namespace Biosweep.Storage.Formats;

/// <summary>
/// Room for a recording on its way to or from the store. It is reused, because in a virtual machine touching fresh memory costs
/// more than reading and hashing what fills it. Nothing may use it after it is disposed.
/// </summary>
internal sealed class RentedBytes(int length) : IDisposable
{
    // Larger ones are rare, and the pool would hold on to them.
    private const int MostPooled = 16 << 20;

    private byte[]? _array = length <= MostPooled ? ArrayPool<byte>.Shared.Rent(length) : HugePages.Allocate<byte>(length);

    public Memory<byte> Memory => (_array ?? throw new ObjectDisposedException(nameof(RentedBytes))).AsMemory(0, length);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _array, null) is { } array && length <= MostPooled)
        {
            ArrayPool<byte>.Shared.Return(array);
        }
    }
}
