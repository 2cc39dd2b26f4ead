using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>
/// The inner loop of <see cref="ZeroPhaseFilter"/>. A 16 by 16 matrix, stored by columns, takes a block's eight inputs and
/// the state to its eight outputs and the next state. It is worked in tiles of four by four, and those that are always zero are
/// skipped: no output depends on a later input, and no section on a later one.
/// </summary>
internal static unsafe class BlockRecursion
{
    public const int Block = 8;

    private const int Half = Block / 2;
    private const int Size = 2 * Block;

    /// <summary>Filters whole blocks in place. The matrix has each block's samples in the order of memory.</summary>
    /// <remarks>Wide and narrow vectors give the same bytes.</remarks>
    public static void Run(
        ReadOnlySpan<double> matrix, Span<double> signal, Span<double> carried, bool backwards, int sections, bool wide)
    {
        fixed (double* m = matrix[..(Size * Size)], samples = signal, state = carried[..Block])
        {
            if (wide)
            {
                RunWide(m, samples, signal.Length, state, backwards, sections);
            }
            else
            {
                RunNarrow(m, samples, signal.Length, state, backwards, sections);
            }
        }
    }

    private static void RunNarrow(double* m, double* samples, int length, double* state, bool backwards, int sections)
    {
        // The half of a block that comes first in the direction of travel, and the other.
        nint early = backwards ? Half : 0, late = Half - early, stride = backwards ? -Block : Block;
        double* ofEarly = m + (early * Size), ofLate = m + (late * Size), ofFront = m + (Block * Size);
        var ofBack = ofFront + (Half * Size);
        var x = backwards ? samples + length - Block : samples;
        for (var left = length / Block; left > 0; left--, x += stride)
        {
            var weights = new Weights(x + early);
            var first = weights.Times(ofEarly + early);
            var second = weights.Times(ofEarly + late);
            var front = weights.Times(ofEarly + Block);
            var back = sections > 2 ? weights.Times(ofEarly + Block + Half) : default;

            weights = new(x + late);
            second += weights.Times(ofLate + late);
            front += weights.Times(ofLate + Block);
            if (sections > 2)
            {
                back += weights.Times(ofLate + Block + Half);
                weights = new(state + Half);
                first += weights.Times(ofBack + early);
                second += weights.Times(ofBack + late);
                back += weights.Times(ofBack + Block + Half);
            }

            weights = new(state);
            (front + weights.Times(ofFront + Block)).Store(state);
            (first + weights.Times(ofFront + early)).Store(x + early);
            (second + weights.Times(ofFront + late)).Store(x + late);
            if (sections > 2)
            {
                (back + weights.Times(ofFront + Block + Half)).Store(state + Half);
            }
        }
    }

    /// <summary>The same sums in the same order, two tiles at a time. Lanes are masked where the other skips a tile.</summary>
    private static void RunWide(double* m, double* samples, int length, double* carried, bool backwards, int sections)
    {
        nint early = backwards ? Half : 0, late = Half - early, stride = backwards ? -Block : Block;
        double* ofEarly = m + (early * Size), ofLate = m + (late * Size), ofFront = m + (Block * Size);
        var ofBack = ofFront + (Half * Size);
        var isBack = Vector512.GreaterThanOrEqual(Lanes.Numbers, Vector512.Create((double)Half));
        var (isLate, state) = (backwards ? ~isBack : isBack, Vector512.Load(carried));
        var x = backwards ? samples + length - Block : samples;
        for (var left = length / Block; left > 0; left--, x += stride)
        {
            var weights = WideWeights.Of(x + early);
            var (output, next) = (weights.Times(ofEarly), weights.Times(ofEarly + Block));

            weights = WideWeights.Of(x + late);
            output = Vector512.ConditionalSelect(isLate, output + weights.Times(ofLate), output);
            next += weights.Times(ofLate + Block);
            if (sections > 2)
            {
                weights = WideWeights.Of(state, Half);
                output += weights.Times(ofBack);
                next = Vector512.ConditionalSelect(isBack, next + weights.Times(ofBack + Block), next);
            }

            weights = WideWeights.Of(state, 0);
            state = next + weights.Times(ofFront + Block);
            (output + weights.Times(ofFront)).Store(x);
        }

        state.Store(carried);
    }

    /// <summary>Four numbers, each in every lane of a vector.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Weights(double* four)
    {
        private readonly Vector256<double> _a = Vector256.Create(four[0]);
        private readonly Vector256<double> _b = Vector256.Create(four[1]);
        private readonly Vector256<double> _c = Vector256.Create(four[2]);
        private readonly Vector256<double> _d = Vector256.Create(four[3]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Times(double* tile) => (_a * Vector256.Load(tile)) + (_b * Vector256.Load(tile + Size))
            + ((_c * Vector256.Load(tile + (2 * Size))) + (_d * Vector256.Load(tile + (3 * Size))));
    }

    /// <inheritdoc cref="Weights"/>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct WideWeights(Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static WideWeights Of(double* four) =>
            new(Vector512.Create(four[0]), Vector512.Create(four[1]), Vector512.Create(four[2]), Vector512.Create(four[3]));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static WideWeights Of(Vector512<double> lanes, long first) => new(
            Vector512.ShuffleNative(lanes, Vector512.Create(first)), Vector512.ShuffleNative(lanes, Vector512.Create(first + 1)),
            Vector512.ShuffleNative(lanes, Vector512.Create(first + 2)),
            Vector512.ShuffleNative(lanes, Vector512.Create(first + 3)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<double> Times(double* tiles) => (a * Vector512.Load(tiles)) + (b * Vector512.Load(tiles + Size))
            + ((c * Vector512.Load(tiles + (2 * Size))) + (d * Vector512.Load(tiles + (3 * Size))));
    }
}
