using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>
/// Takes a channel's numbers in order, and keeps them in memory if the budget allows, or else in the spill file.
/// </summary>
internal sealed class NumberWriter<T>
    where T : unmanaged
{
    // What the channels that are written together may hold before they spill it.
    private const int SharedBytes = 8 << 20, FewestBytes = 4 << 10;

    private readonly Spill? _spill;
    private Memory<T> _held;
    private int _count;

    /// <param name="spill">Null keeps them in memory.</param>
    /// <param name="length">How many there will be.</param>
    /// <param name="channels">How many writers are filled at once.</param>
    public NumberWriter(SpillFile? spill, int length, int channels = 1)
    {
        _spill = spill?.TryReserve((long)length * Unsafe.SizeOf<T>()) == false ? new(spill) : null;
        var room = Math.Clamp(SharedBytes / channels, FewestBytes, SpillFile.PageBytes) / Unsafe.SizeOf<T>();
        _held = _spill is null && spill is not null
            ? spill.Allocate<T>(length)
            : GC.AllocateUninitializedArray<T>(_spill is null ? length : Math.Min(length, room));
    }

    /// <summary>Room for the next numbers, to be filled before the next call.</summary>
    public Span<T> Next(int count)
    {
        if (count > _held.Length - _count)
        {
            Flush(_spill!);
            _held = count > _held.Length ? new T[count] : _held;
        }

        _count += count;
        return _held.Span.Slice(_count - count, count);
    }

    public Numbers Finish()
    {
        if (_spill is null)
        {
            return new(Samples.FromStored<T>(_held, SampleCoding.Of<T>()));
        }

        Flush(_spill);
        return new(_spill.ToSamples(SampleCoding.Of<T>()));
    }

    private void Flush(Spill spill)
    {
        spill.Write(spill.Length, MemoryMarshal.AsBytes(_held.Span[.._count]));
        _count = 0;
    }
}
