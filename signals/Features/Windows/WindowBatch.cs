using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>
/// Windows of one channel, eight at a time. Each lane of the vectors holds its own run of evenly spaced windows, so a set's
/// code reads as if it handled one run, and lanes never mix.
/// </summary>
internal readonly ref struct WindowBatch
{
    /// <summary>The samples that the windows cover.</summary>
    public required ReadOnlySpan<Vector512<double>> Samples { get; init; }

    /// <summary>The windows in each lane.</summary>
    public required int Count { get; init; }

    /// <summary>The samples in a window.</summary>
    public required int Length { get; init; }

    /// <summary>The samples from one window's start to the next.</summary>
    public required int Stride { get; init; }

    public required double Rate { get; init; }

    public ReadOnlySpan<Vector512<double>> this[int window] => Samples.Slice(window * Stride, Length);

    /// <summary>The mean of a window: exactly its value if it is flat, so that centring leaves no rounding error.</summary>
    public Vector512<double> Mean(int window)
    {
        var samples = this[window];
        var (first, sum) = (samples[0], Vector512<double>.Zero);
        foreach (var sample in samples)
        {
            sum += sample - first;
        }

        return first + (sum / Length);
    }

    /// <summary>Writes the sum of a term over each window, and returns <paramref name="sums"/>.</summary>
    /// <remarks>
    /// Windows that share a sample are summed outwards from it in both directions, so a term is added at most twice however
    /// much they overlap. Unlike a running sum, this subtracts nothing, so no error carries over from outside a window.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Span<Vector512<double>> Sum<TTerm>(Span<Vector512<double>> sums)
        where TTerm : struct, ITerm
    {
        var x = Samples;
        var (terms, stride) = (Length - TTerm.Samples + 1, Stride);
        for (int first = 0, last; first < Count; first = last + 1)
        {
            last = Math.Min(first + ((terms - 1) / stride), Count - 1);
            var sum = Vector512<double>.Zero;
            for (int window = last, at = last * stride; window >= first; sums[window--] = sum)
            {
                while (at > window * stride)
                {
                    sum += TTerm.At(x, --at);
                }
            }

            sum = Vector512<double>.Zero;
            for (int window = first, at = last * stride; window <= last; sums[window++] += sum)
            {
                while (at < (window * stride) + terms)
                {
                    sum += TTerm.At(x, at++);
                }
            }
        }

        return sums;
    }
}

/// <summary>Columns of values, each with a vector for each window of a <see cref="WindowBatch"/>.</summary>
internal readonly ref struct BatchColumns(Span<Vector512<double>> values, int windows)
{
    private readonly Span<Vector512<double>> _values = values;

    public Span<Vector512<double>> this[int column] => _values.Slice(column * windows, windows);

    public BatchColumns From(int column) => new(_values[(column * windows)..], windows);
}
