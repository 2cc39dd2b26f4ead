namespace Biosweep.Signals.Numerics;

/// <summary>Arrays of the <see cref="BufferPool"/> that go back together. Nothing may use them after it is disposed.</summary>
internal sealed class Rentals : IDisposable
{
    private Action? _giveBack;

    public bool IsEmpty => _giveBack is null;

    /// <summary>Room for so many values, not cleared.</summary>
    public ArraySegment<T> Rent<T>(int length)
        where T : unmanaged
    {
        var array = BufferPool.Rent<T>(length);
        _giveBack += () => BufferPool.Return(array);
        return new(array, 0, length);
    }

    public void Dispose() => Interlocked.Exchange(ref _giveBack, null)?.Invoke();
}
