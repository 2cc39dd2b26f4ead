using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>
/// Up to four sections run forwards and backwards, as SciPy's <c>sosfiltfilt</c>: odd padding, steady-state start.
/// </summary>
/// <remarks>
/// Sample by sample, each output waits for the one before. But eight outputs, and the state after them,
/// are linear in eight inputs and the state before, and four sections have eight numbers of state. So a block is two
/// products of a matrix and a vector, and the matrices are found by running the plain recursion on unit inputs.
/// </remarks>
internal sealed class ZeroPhaseFilter
{
    private const int Block = BlockRecursion.Block;
    private const double Negligible = 1e-18;

    private readonly Biquad[] _sections;

    public ZeroPhaseFilter(params Biquad[] sections)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sections.Length, Block / 2);
        _sections = sections;
    }

    /// <summary>Whether it works on 512 bits at a time, which changes only its speed.</summary>
    public bool UsesWideVectors { get; init; } = Vector512.IsHardwareAccelerated;

    /// <summary>The samples mirrored at each end. A signal must be longer than this.</summary>
    public int Padding => 3 * ((2 * _sections.Length) + 1);

    /// <summary>The samples that the impulse response takes to decay to well below rounding error.</summary>
    public int Memory
    {
        get
        {
            var slowest = 0.0;
            foreach (var (_, _, _, a1, a2) in _sections)
            {
                var discriminant = (a1 * a1) - (4 * a2);
                slowest = Math.Max(slowest, discriminant < 0 ? Math.Sqrt(a2) : (Math.Abs(a1) + Math.Sqrt(discriminant)) / 2);
            }

            return slowest < 1 ? (int)(Padding + 1 + (Math.Log(Negligible) / Math.Log(slowest))) : int.MaxValue;
        }
    }

    /// <summary>Filters in place.</summary>
    public void Apply(Span<double> signal)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(signal.Length, Padding);
        var blocks = signal[..(signal.Length / Block * Block)];
        var rest = signal[blocks.Length..];

        // The ends go sample by sample: the padding, and with it the samples that fill no block.
        Span<double> head = new double[Padding], tail = new double[rest.Length + Padding], state = new double[Block];
        rest.CopyTo(tail);
        for (var i = 1; i <= Padding; i++)
        {
            head[^i] = (2 * signal[0]) - signal[i];
            tail[rest.Length + i - 1] = (2 * signal[^1]) - signal[^(i + 1)];
        }

        SetSteadyState(state, head[0]);
        Recurse(head, state);
        RunBlocks(blocks, state, backwards: false);
        Recurse(tail, state);

        tail.Reverse();
        SetSteadyState(state, tail[0]);
        Recurse(tail, state);
        RunBlocks(blocks, state, backwards: true);
        tail.Reverse();
        tail[..rest.Length].CopyTo(rest);
    }

    /// <summary>Filters in place with the forward pass alone, starting as if the first sample had always been there.</summary>
    public void ApplyForwards(Span<double> signal)
    {
        var whole = signal.Length / Block * Block;
        Span<double> state = new double[Block];
        SetSteadyState(state, signal[0]);
        RunBlocks(signal[..whole], state, backwards: false);
        Recurse(signal[whole..], state);
    }

    /// <summary>The state after an input that has always been <paramref name="level"/>.</summary>
    private void SetSteadyState(Span<double> state, double level)
    {
        for (var i = 0; i < _sections.Length; i++)
        {
            var (b0, b1, b2, a1, a2) = _sections[i];
            var output = level * (b0 + b1 + b2) / (1 + a1 + a2);
            state[2 * i] = output - (b0 * level);
            state[(2 * i) + 1] = (b2 * level) - (a2 * output);
            level = output;
        }
    }

    /// <summary>The plain recursion, in transposed direct form II.</summary>
    private void Recurse(Span<double> samples, Span<double> state)
    {
        for (var i = 0; i < _sections.Length; i++)
        {
            var (b0, b1, b2, a1, a2) = _sections[i];
            foreach (ref var sample in samples)
            {
                var output = (b0 * sample) + state[2 * i];
                state[2 * i] = (b1 * sample) - (a1 * output) + state[(2 * i) + 1];
                state[(2 * i) + 1] = (b2 * sample) - (a2 * output);
                sample = output;
            }
        }
    }

    private void RunBlocks(Span<double> signal, Span<double> state, bool backwards)
    {
        // A column for each of the block's inputs and then each number of the state: the outputs, and the next state.
        using var matrix = new Scratch(2 * Block * 2 * Block);
        matrix.Span.Clear();
        for (var i = 0; i < 2 * Block; i++)
        {
            var column = matrix.Span.Slice(i * 2 * Block, 2 * Block);
            column[backwards && i < Block ? Block - 1 - i : i] = 1;
            Recurse(column[..Block], column[Block..]);
            if (backwards)
            {
                column[..Block].Reverse();
            }
        }

        BlockRecursion.Run(matrix.Span, signal, state, backwards, _sections.Length, UsesWideVectors);
    }
}
