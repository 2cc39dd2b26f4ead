using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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
    public static void Run(ReadOnlySpan<double> matrix, Span<double> signal, Span<double> carried, bool backwards, int sections)
    {
        fixed (double* m = matrix[..(Size * Size)], samples = signal, state = carried[..Block])
        {
            // The half of a block that comes first in the direction of travel, and the other.
            nint early = backwards ? Half : 0, late = Half - early, stride = backwards ? -Block : Block;
            double* ofEarly = m + (early * Size), ofLate = m + (late * Size), ofFront = m + (Block * Size);
            var ofBack = ofFront + (Half * Size);
            var x = backwards ? samples + signal.Length - Block : samples;
            for (var left = signal.Length / Block; left > 0; left--, x += stride)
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
}
