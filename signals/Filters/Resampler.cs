using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>Changes a signal's rate by a fraction, as SciPy's <c>resample_poly</c> does with its Kaiser window.</summary>
/// <remarks>Polyphase: an output meets only every <see cref="Up"/>-th tap, so those lie together, padded to whole vectors.</remarks>
internal sealed class Resampler
{
    public const int LargestDenominator = 10_000;

    private const double KaiserBeta = 5;
    private const int ZeroCrossings = 10;

    // A study's recordings come site by site, so the last design is nearly always the next one.
    private static Resampler? _latest;

    private readonly double[] _phases;
    private readonly int _reach;
    private readonly int _width;

    private Resampler(int up, int down)
    {
        (Up, Down) = (up, down);
        _reach = ZeroCrossings * Math.Max(up, down);
        _width = ((2 * _reach / up) + Lanes.Count) / Lanes.Count * Lanes.Count;
        _phases = new double[up * _width];
        var sum = 0.0;
        for (var tap = 0; tap <= 2 * _reach; tap++)
        {
            var place = (double)(tap - _reach) / _reach;
            var angle = Math.PI * ZeroCrossings * place;
            var weight = (tap == _reach ? 1 : Math.Sin(angle) / angle) * BesselI0(KaiserBeta * Math.Sqrt(1 - (place * place)));
            _phases[(tap % up * _width) + _width - 1 - (tap / up)] = weight;
            sum += weight;
        }

        Series.Rescale(_phases, 0, sum / up, _phases);
    }

    public int Up { get; }

    public int Down { get; }

    /// <summary>The resampler for the fraction nearest to <paramref name="ratio"/>, or null if that is 1.</summary>
    public static Resampler? For(double ratio)
    {
        var (up, down) = NearestFraction(ratio);
        return up == down ? null : _latest is { } latest && (latest.Up, latest.Down) == (up, down) ? latest : _latest = new(up, down);
    }

    public long OutputLength(int inputLength) => (((long)inputLength * Up) + Down - 1) / Down;

    /// <summary>Fills <paramref name="output"/>, taking the signal as zero beyond its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        var (up, width) = (Up, _width);
        var (stride, turn) = Math.DivRem(Down, up);
        var (first, phase) = ((_reach / up) - width + 1, _reach % up);
        var edge = new double[width];
        ref var phases = ref MemoryMarshal.GetArrayDataReference(_phases);
        for (var i = 0; i < output.Length; i++)
        {
            ref var samples = ref MemoryMarshal.GetReference(
                first >= 0 && first <= input.Length - width ? input[first..] : Padded(input, first, edge));
            ref var taps = ref Unsafe.Add(ref phases, phase * width);
            var sum = Vector512.LoadUnsafe(ref samples) * Vector512.LoadUnsafe(ref taps);
            for (nuint at = Lanes.Count; at < (nuint)width; at += Lanes.Count)
            {
                sum += Vector512.LoadUnsafe(ref samples, at) * Vector512.LoadUnsafe(ref taps, at);
            }

            output[i] = sum.Total();
            phase += turn;
            var carry = phase >= up ? 1 : 0;
            first += stride + carry;
            phase -= up & -carry;
        }
    }

    private static ReadOnlySpan<double> Padded(ReadOnlySpan<double> input, int first, Span<double> window)
    {
        var (from, to) = (Math.Max(first, 0), Math.Min(first + window.Length, input.Length));
        window.Clear();
        input[from..to].CopyTo(window[(from - first)..]);
        return window;
    }

    /// <summary>The last convergent of the continued fraction that fits, or the step towards the next if that is nearer.</summary>
    private static (int Up, int Down) NearestFraction(double ratio)
    {
        double upBefore = 1, downBefore = 0, up = Math.Floor(ratio), down = 1;
        for (var rest = ratio - up; rest > 0;)
        {
            var term = Math.Floor(1 / rest);
            var most = Math.Floor((LargestDenominator - downBefore) / down);
            if (term > most)
            {
                var (otherUp, otherDown) = (upBefore + (most * up), downBefore + (most * down));
                var nearer = Math.Abs((otherUp / otherDown) - ratio) < Math.Abs((up / down) - ratio);
                return nearer ? ((int)otherUp, (int)otherDown) : ((int)up, (int)down);
            }

            (upBefore, downBefore, up, down) = (up, down, upBefore + (term * up), downBefore + (term * down));
            rest = (1 / rest) - term;
        }

        return ((int)up, (int)down);
    }

    /// <summary>By its power series, whose twentieth term is below rounding for arguments up to 5.</summary>
    private static double BesselI0(double x)
    {
        double sum = 1, term = 1;
        for (var k = 1; k <= 20; k++)
        {
            term *= x * x / (4 * k * k);
            sum += term;
        }

        return sum;
    }
}
