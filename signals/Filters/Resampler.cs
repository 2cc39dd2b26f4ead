using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>Changes a signal's rate by a fraction, as SciPy's <c>resample_poly</c> does with its Kaiser window.</summary>
/// <remarks>
/// Polyphase: an output meets only every <see cref="Up"/>-th tap, so those lie together, padded to whole vectors. The phases
/// repeat after <see cref="Up"/> outputs, so four streams that lie whole periods apart share each load of the taps.
/// </remarks>
internal sealed class Resampler
{
    public const int LargestDenominator = 10_000;

    private const double KaiserBeta = 5;
    private const int ZeroCrossings = 10;
    private const int Streams = 4;

    // Successive recordings nearly always have the same rate, so the last filter is kept.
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

    /// <summary>The input samples beyond an output's own instant that it depends on.</summary>
    public int LookAhead => (_reach + Up - 1) / Up;

    /// <summary>The resampler for the fraction nearest to <paramref name="ratio"/>, or null if that is 1.</summary>
    public static Resampler? For(double ratio)
    {
        var (up, down) = NearestFraction(ratio);
        return up == down ? null
            : _latest is { } latest && (latest.Up, latest.Down) == (up, down) ? latest
            : _latest = new(up, down);
    }

    public long OutputLength(long inputLength) => ((inputLength * Up) + Down - 1) / Down;

    /// <summary>
    /// The smallest ranges for <see cref="Apply"/> that include these outputs. The input may reach beyond the signal.
    /// </summary>
    public (int InputStart, int InputLength, int OutputStart, int OutputLength) Cover(int start, int length)
    {
        var first = start / Up;
        var periods = (((start + length - 1) / Up) - first + Streams) / Streams * Streams;
        return ((first * Down) + (_reach / Up) - _width + 1, (periods * Down) + _width, first * Up, periods * Up);
    }

    /// <summary>
    /// Fills the output of a <see cref="Cover"/> from its input, in which zeros stand for what lies beyond the signal.
    /// </summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        var (up, width) = (Up, (nuint)_width);
        var (stride, turn) = Math.DivRem(Down, up);
        var periods = output.Length / up / Streams;
        var (inputs, outputs) = (periods * Down, periods * up);
        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, (Streams * inputs) + _width);
        ref var samples = ref MemoryMarshal.GetReference(input);
        ref var phases = ref MemoryMarshal.GetArrayDataReference(_phases);
        for (int i = 0, phase = _reach % up; i < outputs; i++)
        {
            ref var taps = ref Unsafe.Add(ref phases, (nuint)phase * width);
            Vector512<double> a = default, b = default, c = default, d = default;
            for (nuint at = 0; at < width; at += Lanes.Count)
            {
                var weights = Vector512.LoadUnsafe(ref taps, at);
                a += Vector512.LoadUnsafe(ref samples, at) * weights;
                b += Vector512.LoadUnsafe(ref Unsafe.Add(ref samples, inputs), at) * weights;
                c += Vector512.LoadUnsafe(ref Unsafe.Add(ref samples, 2 * inputs), at) * weights;
                d += Vector512.LoadUnsafe(ref Unsafe.Add(ref samples, 3 * inputs), at) * weights;
            }

            output[i] = a.Total();
            output[i + outputs] = b.Total();
            output[i + (2 * outputs)] = c.Total();
            output[i + (3 * outputs)] = d.Total();

            phase += turn;
            var carry = phase >= up ? 1 : 0;
            phase -= up & -carry;
            samples = ref Unsafe.Add(ref samples, stride + carry);
        }
    }

    /// <summary>
    /// The last convergent of the continued fraction that fits, or the step towards the next if that is nearer.
    /// </summary>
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
