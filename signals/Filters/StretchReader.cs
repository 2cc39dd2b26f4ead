using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>Crops a channel, cuts it at its long gaps and discontinuities, and fills its short gaps.</summary>
internal sealed class StretchReader(Channel channel, double rate)
{
    /// <summary>The longest gap that is bridged, in seconds.</summary>
    public const double LongestFilled = 0.05;

    // Small enough to stay in the fastest cache.
    private const int Chunk = 2048;

    public SampleReader Values { get; } = new(channel);

    /// <summary>The missing samples within the extents that <see cref="Cut"/> has given.</summary>
    public int Filled { get; private set; }

    /// <summary>The parts of the recipe's crop between the channel's discontinuities.</summary>
    public List<Extent> Crop(SignalRecipe recipe)
    {
        var parts = new List<Extent>();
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
                parts.Add(new(seconds + (from / rate), first + from, to - from));
            }
        }

        return parts;
    }

    /// <summary>What the long gaps leave of a part. Each extent starts and ends with a sample that is present.</summary>
    /// <exception cref="UnusableSignalException">A value is infinite.</exception>
    public List<Extent> Cut(Extent part)
    {
        var extents = new List<Extent>();
        using var buffer = new Scratch(Chunk);
        int first = -1, last = -1;
        for (var at = 0; at < part.SourceLength; at += Chunk)
        {
            var values = buffer.Span[..Math.Min(Chunk, part.SourceLength - at)];
            if (Values.IsKnownComplete(part.SourceStart + at, values.Length) || Values.Read(part.SourceStart + at, values))
            {
                AddPresent(at, at + values.Length - 1);
                continue;
            }

            for (var i = 0; i < values.Length; i++)
            {
                if (Math.Abs(values[i]) > SampleReader.LargestValue)
                {
                    throw new UnusableSignalException(Sentence.Of(
                        $"Its value at {part.Seconds + ((at + i) / rate):0.###} s is infinite or too large to be real."));
                }

                if (!double.IsNaN(values[i]))
                {
                    AddPresent(at + i, at + i);
                }
            }
        }

        Close();
        return extents;

        void AddPresent(int from, int to)
        {
            var gap = from - last - 1;
            if (first < 0 || gap / rate > LongestFilled)
            {
                Close();
                (first, gap) = (from, 0);
            }

            Filled += gap;
            last = to;
        }

        void Close()
        {
            if (first >= 0)
            {
                extents.Add(new(part.Seconds + (first / rate), part.SourceStart + first, last + 1 - first));
            }
        }
    }

    /// <summary>Reads samples from within an extent, with a straight line in place of the missing ones.</summary>
    public void ReadFilled(int start, Span<double> values)
    {
        if (Values.Read(start, values))
        {
            return;
        }

        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                continue;
            }

            var (before, after) = (NearestPresent(start + i, -1), NearestPresent(start + i, 1));
            var level = Values[before];
            var slope = (Values[after] - level) / (after - before);
            for (var at = i; at < Math.Min(after - start, values.Length); at++)
            {
                values[at] = level + (slope * (start + at - before));
            }
        }
    }

    private int NearestPresent(int sample, int direction)
    {
        while (double.IsNaN(Values[sample]))
        {
            sample += direction;
        }

        return sample;
    }
}

/// <summary>Successive samples of a channel as the file has them.</summary>
/// <param name="Seconds">The time of the first, from the start of the recording.</param>
/// <param name="SourceStart">The first one's place in the channel.</param>
/// <param name="SourceLength">Their number.</param>
internal sealed record Extent(double Seconds, int SourceStart, int SourceLength);
