using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;
using static System.FormattableString;

namespace Biosweep.Signals.Filters;

/// <summary>The first steps of preparation: the unit, the crop, and what becomes of missing samples.</summary>
internal sealed class StretchReader(Channel channel, double rate)
{
    public const double LongestFilledGap = 0.05;

    // No instrument gives more, and squares of this still add up without overflow.
    private const double LargestValue = 1e100;

    // Small enough to be scaled and checked while it is in the fastest cache.
    private const int Chunk = 2048;

    /// <summary>The number of missing samples that a straight line has replaced.</summary>
    public int Filled { get; private set; }

    /// <summary>Whether the samples that are not missing all have one value.</summary>
    public static bool IsFlat(Samples samples, int start, int length)
    {
        Span<double> buffer = stackalloc double[16];
        var level = double.NaN;
        for (var at = 0; at < length; at += buffer.Length)
        {
            var values = buffer[..Math.Min(buffer.Length, length - at)];
            samples.CopyTo(start + at, values);
            foreach (var value in values)
            {
                if (value < level || value > level)
                {
                    return false;
                }

                level = double.IsNaN(value) ? level : value;
            }
        }

        return true;
    }

    /// <summary>The parts of the crop between the channel's discontinuities, with no samples yet.</summary>
    public List<Stretch> Crop(SignalRecipe recipe)
    {
        var parts = new List<Stretch>();
        var jumps = channel.Discontinuities;
        for (var i = 0; i <= jumps.Count; i++)
        {
            var (first, seconds) = i == 0 ? default : jumps[i - 1];
            var length = (i < jumps.Count ? jumps[i].Sample : channel.Samples.Length) - first;
            var skip = Math.Round((recipe.Start - seconds) * rate);
            var from = (int)Math.Clamp(skip, 0, length);
            var to = recipe.Duration is { } duration ? (int)Math.Clamp(skip + Math.Round(duration * rate), 0, length) : length;
            if (to > from)
            {
                parts.Add(new(default, seconds + (from / rate), first + from, to - from));
            }
        }

        return parts;
    }

    /// <summary>Reads one part of the crop into <paramref name="memory"/>, and gives the stretches that its gaps leave.</summary>
    public List<Stretch> Read(Stretch part, Memory<double> memory)
    {
        var factor = Units.Normalise(channel.Unit).Factor;
        var ordinary = true;
        for (var at = 0; at < memory.Length; at += Chunk)
        {
            var chunk = memory.Span.Slice(at, Math.Min(Chunk, memory.Length - at));
            channel.Samples.CopyTo(part.SourceStart + at, chunk);
            ordinary &= Scale(chunk, factor);
        }

        return ordinary ? [part with { Samples = memory }] : Mend(part, memory);
    }

    /// <summary>Multiplies in place, and tells whether every value is present and within bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Scale(Span<double> values, double factor)
    {
        var ordinary = Vector512<double>.AllBitsSet;
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            var lanes = Lanes.Load(values, i) * factor;
            ordinary &= Vector512.LessThanOrEqual(Vector512.Abs(lanes), Vector512.Create(LargestValue));
            lanes.Store(values, i);
        }

        return ordinary.ExtractMostSignificantBits() == byte.MaxValue;
    }

    private List<Stretch> Mend(Stretch part, Memory<double> memory)
    {
        var stretches = new List<Stretch>();
        var values = memory.Span;
        int first = -1, last = -1;
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
            {
                continue;
            }

            if (Math.Abs(values[i]) > LargestValue)
            {
                throw new UnusableSignalException(Invariant(
                    $"Its value at {part.Seconds + (i / rate):0.###} s is infinite or too large to be a measurement."));
            }

            var gap = i - last - 1;
            if (first < 0 || (gap > 0 && gap / rate > LongestFilledGap))
            {
                Close();
                first = i;
            }
            else if (gap > 0)
            {
                Filled += gap;
                for (var step = 1; step <= gap; step++)
                {
                    values[last + step] = values[last] + ((values[i] - values[last]) / (gap + 1) * step);
                }
            }

            last = i;
        }

        Close();
        return stretches;

        void Close()
        {
            if (first >= 0)
            {
                stretches.Add(new(memory[first..(last + 1)], part.Seconds + (first / rate), part.SourceStart + first, last + 1 - first));
            }
        }
    }
}
