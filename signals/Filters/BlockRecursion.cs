using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>
/// The inner loop of <see cref="ZeroPhaseFilter"/>. A 16 by 16 matrix, stored by columns, takes a block's eight inputs and
/// the state to its eight outputs and the next state.
/// </summary>
internal static class BlockRecursion
{
    private const int Block = Lanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Wide(
        ReadOnlySpan<Vector512<double>> matrix, Span<double> signal, Span<double> carried, bool backwards, int sections)
    {
        ref var m = ref MemoryMarshal.GetReference(matrix);
        var state = Vector512.Create<double>(carried);
        var stride = backwards ? -Block : Block;
        for (var at = backwards ? signal.Length - Block : 0; (uint)at < (uint)signal.Length; at += stride)
        {
            var x = signal.Slice(at, Block);
            var sum = Inputs(ref m, 0, x) + Inputs(ref m, 2, x) + (Inputs(ref m, 4, x) + Inputs(ref m, 6, x));
            var fed = Section(ref m, 0, state);
            if (sections > 1)
            {
                fed += Section(ref m, 1, state);
            }

            if (sections > 2)
            {
                sum += Section(ref m, 2, state) + Section(ref m, 3, state);
            }

            sum += fed;
            sum.Output.CopyTo(x);
            state = sum.State;
        }

        state.CopyTo(carried);
    }

    /// <summary>
    /// The same sums in the same order, two rows at a time. With registers of two lanes, as on ARM, the compiler gives up
    /// on splitting the vectors of <see cref="Wide"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(
        ReadOnlySpan<double> matrix, Span<double> signal, Span<double> carried, bool backwards, int sections)
    {
        Span<double> weights = stackalloc double[2 * Block];
        var stride = backwards ? -Block : Block;
        for (var at = backwards ? signal.Length - Block : 0; (uint)at < (uint)signal.Length; at += stride)
        {
            var x = signal.Slice(at, Block);
            x.CopyTo(weights);
            carried[..Block].CopyTo(weights[Block..]);
            for (var row = 0; row < Block + (2 * sections); row += 2)
            {
                ref var m = ref MemoryMarshal.GetReference(matrix[row..]);
                var sum = Pair(ref m, 0, weights) + Pair(ref m, 2, weights) + (Pair(ref m, 4, weights) + Pair(ref m, 6, weights));
                var fed = sections > 1 ? Pair(ref m, 8, weights) + Pair(ref m, 10, weights) : Pair(ref m, 8, weights);
                sum = sections > 2 ? sum + (Pair(ref m, 12, weights) + Pair(ref m, 14, weights)) : sum;
                (sum + fed).CopyTo(row < Block ? x[row..] : carried[(row - Block)..]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<double> Pair(ref double rows, int column, ReadOnlySpan<double> weights) =>
            (Vector128.LoadUnsafe(ref rows, (nuint)column * 2 * Block) * weights[column])
            + (Vector128.LoadUnsafe(ref rows, (nuint)(column + 1) * 2 * Block) * weights[column + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Spread(Vector512<double> lanes, int lane) =>
        Vector512.IsHardwareAccelerated ? Vector512.Shuffle(lanes, Vector512.Create((long)lane)) : Vector512.Create(lanes[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Response Inputs(ref Vector512<double> matrix, int first, ReadOnlySpan<double> block) =>
        Columns(ref matrix, first, Vector512.Create(block[first]), Vector512.Create(block[first + 1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Response Section(ref Vector512<double> matrix, int section, Vector512<double> state) =>
        Columns(ref matrix, Block + (2 * section), Spread(state, 2 * section), Spread(state, (2 * section) + 1));

    /// <summary>Two neighbouring columns, each times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Response Columns(
        ref Vector512<double> matrix, int column, Vector512<double> first, Vector512<double> second) => new(
        (Unsafe.Add(ref matrix, 2 * column) * first) + (Unsafe.Add(ref matrix, (2 * column) + 2) * second),
        (Unsafe.Add(ref matrix, (2 * column) + 1) * first) + (Unsafe.Add(ref matrix, (2 * column) + 3) * second));

    private readonly record struct Response(Vector512<double> Output, Vector512<double> State)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Response operator +(Response a, Response b) => new(a.Output + b.Output, a.State + b.State);
    }
}
