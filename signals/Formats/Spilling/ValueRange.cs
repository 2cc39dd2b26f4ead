using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Spilling;

/// <summary>Like a span of doubles, but they need not fit in memory. It is quick where each index is near the last.</summary>
internal readonly struct ValueRange(ValueWindow window, int first, int length) : IEnumerable<double>
{
    public int Length => length;

    public bool IsEmpty => length == 0;

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => window[Place(index)];

        set => window[Place(index)] = value;
    }

    public static ValueRange Of(ArraySegment<double> values) => new(new(values), 0, values.Count);

    public static ValueRange Of(Samples samples) => new(new(samples), 0, samples.Length);

    /// <summary>Room for so many values, which have to be set in order.</summary>
    public static ValueRange Allocate(SpillFile spill, int length) => spill.TryReserve((long)length * sizeof(double))
        ? Of(spill.Allocate<double>(length))
        : new(new(new Spill(spill), length), 0, length);

    public ValueRange Slice(int start, int count) => start >= 0 && count >= 0 && count <= length - start
        ? new(window, first + start, count)
        : throw new ArgumentOutOfRangeException(nameof(count));

    /// <summary>The index of the first value that passes, or −1.</summary>
    public int IndexOf(Func<double, bool> passes)
    {
        var index = 0;
        while (index < length && !passes(this[index]))
        {
            index++;
        }

        return index < length ? index : -1;
    }

    /// <summary>The index of the first value that is not this one, or −1. All NaNs are alike.</summary>
    public int IndexOfAnyExcept(double value) => IndexOf(other => !other.Equals(value));

    /// <summary>Without the values at its end that pass.</summary>
    public ValueRange TrimEnd(Func<double, bool> passes)
    {
        var count = length;
        while (count > 0 && passes(this[count - 1]))
        {
            count--;
        }

        return Slice(0, count);
    }

    /// <summary>Replaces every value that has exactly these bits.</summary>
    public void Replace(long bits, double value)
    {
        for (var index = 0; index < length;)
        {
            var held = MemoryMarshal.Cast<double, long>(window.From(first + index));
            var found = held[..Math.Min(held.Length, length - index)].IndexOf(bits);
            index += found < 0 ? held.Length : found;
            if (found >= 0)
            {
                this[index++] = value;
            }
        }
    }

    /// <summary>The values as samples. They must not be changed afterwards.</summary>
    public Samples ToSamples() =>
        IsEmpty ? Samples.From(Array.Empty<double>()) : window.ToSamples().Slice(first, length, SampleCoding.Of<double>());

    public IEnumerator<double> GetEnumerator()
    {
        for (var index = 0; index < length; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)length);
        return first + index;
    }
}
