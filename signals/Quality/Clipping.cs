using System.Numerics;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Quality;

/// <summary>
/// Finds samples piled up at a channel's highest or lowest value. A coarsely quantised signal reaches its extremes often
/// too, but the levels just inside them more often still, and that tells the two apart.
/// </summary>
internal sealed class Clipping
{
    private const int FewestSamples = 8;
    private const double SmallestShare = 0.0005;

    /// <summary>The part of the range that counts as just inside an extreme.</summary>
    private const double Shoulder = 0.01;

    /// <summary>A quantised sine's top level holds up to 2.4 times as many samples as the next.</summary>
    private const int PileUp = 3;

    private readonly Rail _low = new(-1);
    private readonly Rail _high = new(1);

    public void Add(ReadOnlySpan<double> block, BlockSummary summary)
    {
        _low.Add(block, summary.Min);
        _high.Add(block, summary.Max);
    }

    /// <summary>The clipped samples of <paramref name="samples"/>, once all its blocks have been added.</summary>
    public int Count(SampleRange samples) => CountAt(_low, samples) + CountAt(_high, samples);

    private int CountAt(Rail rail, SampleRange samples) =>
        rail.Hits >= Math.Max(FewestSamples, SmallestShare * samples.Length) && IsPiledUp(rail, samples) ? rail.Hits : 0;

    /// <summary>A second pass, which a clean signal hardly ever needs.</summary>
    private bool IsPiledUp(Rail rail, SampleRange samples)
    {
        var range = _high.Level - _low.Level;
        var (nextLevel, atNextLevel, onShoulder) = (range, 0, 0);
        var (previous, held) = (double.NaN, false);
        foreach (var block in samples.Blocks(stackalloc double[SampleRange.BlockLength]))
        {
            foreach (var value in block)
            {
                var depth = Math.Abs(value - rail.Level);
                if (depth == 0)
                {
                    held |= previous == 0;
                }
                else if (depth <= nextLevel || depth <= Shoulder * range)
                {
                    (nextLevel, atNextLevel) = depth < nextLevel ? (depth, 0) : (nextLevel, atNextLevel);
                    atNextLevel += depth == nextLevel ? 1 : 0;
                    onShoulder += depth <= Shoulder * range ? 1 : 0;
                }

                previous = depth;
            }
        }

        // With no level between the extremes, the channel is a marker or a constant.
        return held && nextLevel < range && rail.Hits > PileUp * (long)Math.Max(onShoulder, atNextLevel);
    }

    /// <summary>The furthest value so far in one direction, and how many samples have it.</summary>
    private sealed class Rail(int direction)
    {
        public double Level { get; private set; } = direction * double.NegativeInfinity;

        public int Hits { get; private set; }

        public void Add(ReadOnlySpan<double> block, double extreme)
        {
            if (direction * extreme < direction * Level)
            {
                return;
            }

            var hits = extreme == Level ? Hits : 0;
            for (; block.Length >= Vector256<double>.Count; block = block[Vector256<double>.Count..])
            {
                hits += BitOperations.PopCount(
                    Vector256.Equals(Vector256.Create(block), Vector256.Create(extreme)).ExtractMostSignificantBits());
            }

            foreach (var value in block)
            {
                hits += value == extreme ? 1 : 0;
            }

            (Level, Hits) = (extreme, hits);
        }
    }
}
