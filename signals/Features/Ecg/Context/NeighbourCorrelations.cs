using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>Compares each beat's correlations with the beats after it to a limit.</summary>
/// <remarks>
/// The correlations are a band of a matrix product, estimated in single precision. One that lies within the estimate's error
/// of the limit is worked out again in doubles, so the answers are the same on every processor.
/// </remarks>
/// <param name="shapes">Each less its mean.</param>
internal sealed class NeighbourCorrelations(BeatTable shapes) : IDisposable
{
    /// <summary>The beats after each that it is compared with: a multiple of <see cref="Lanes.Count"/>.</summary>
    public const int Reach = 200;

    /// <summary>The beats in a panel, which holds the first sample of each, then the second, and so on.</summary>
    private const int Panel = 16;

    /// <summary>The beats whose correlations are estimated together, so that each load serves several products.</summary>
    private const int Batch = 4;

    /// <summary>The estimates kept for a beat: whole panels, from its own to the last within reach.</summary>
    private const int RowLength = (((Reach + Panel - 1) / Panel) + 1) * Panel;

    /// <summary>The panels that are held, in a ring: all that a beat's estimates need.</summary>
    private const int HeldPanels = RowLength / Panel;

    private readonly Scratch _memory = new(RowLength / 2 * shapes.Width);
    private readonly float[] _estimates = new float[Batch * RowLength];
    private int _loaded;

    /// <summary>
    /// Writes a mask for each of the next <see cref="Reach"/> beats: all ones if it correlates with this one above a positive
    /// limit, else zero. Ask for every beat in turn.
    /// </summary>
    public void Exceed(int beat, double limit, Span<double> masks)
    {
        if (beat % Batch == 0)
        {
            for (; _loaded < (beat / Panel) + HeldPanels; _loaded++)
            {
                Load(_loaded);
            }

            shapes.ReleaseBefore(beat);
            for (var at = 0; at <= (beat % Panel) + Batch - 1 + Reach; at += Panel)
            {
                Multiply(PanelAt(beat / Panel)[(beat % Panel)..], PanelAt((beat + at) / Panel), _estimates.AsSpan(at));
            }
        }

        // Twice the most that rounding to floats can move a sum of so many products of unit vectors.
        var (error, limits) = (Vector256.Create((shapes.Width + 4) * 1.2e-7f), Vector256.Create((float)limit));
        ReadOnlySpan<float> estimates = _estimates.AsSpan((beat % Batch * RowLength) + (beat % Panel) + 1, Reach);
        for (var i = 0; i < Reach; i += Lanes.Count)
        {
            var excess = Vector256.Create(estimates[i..]) - limits;
            var (lower, upper) = Vector256.Widen(Vector256.GreaterThan(excess, Vector256<float>.Zero).AsInt32());
            lower.AsDouble().CopyTo(masks[i..]);
            upper.AsDouble().CopyTo(masks[(i + 4)..]);
            if (Vector256.LessThanAny(Vector256.Abs(excess), error))
            {
                Recompute(beat, beat + 1 + i, limit, masks.Slice(i, Lanes.Count));
            }
        }
    }

    public void Dispose() => _memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> MultiplyAdd(Vector256<float> a, Vector256<float> b, Vector256<float> sum) =>
        Fma.IsSupported ? Fma.MultiplyAdd(a, b, sum) : (a * b) + sum;

    private Span<float> PanelAt(int panel) =>
        MemoryMarshal.Cast<double, float>(_memory.Span).Slice(panel % HeldPanels * Panel * shapes.Width, Panel * shapes.Width);

    /// <summary>Fills a panel with its beats at length 1, and with zeros past the last beat.</summary>
    private void Load(int panel)
    {
        var values = PanelAt(panel);
        values.Clear();
        for (var beat = panel * Panel; beat < Math.Min((panel + 1) * Panel, shapes.Count); beat++)
        {
            var shape = shapes[beat];
            var scale = 1 / BeatTable.Norm(shape);
            for (var i = 0; i < shape.Length; i++)
            {
                values[(i * Panel) + (beat % Panel)] = (float)(shape[i] * scale);
            }
        }
    }

    private void Recompute(int beat, int first, double limit, Span<double> masks)
    {
        for (var other = first; other < Math.Min(first + masks.Length, shapes.Count); other++)
        {
            var correlation = Series.Dot(shapes[beat], shapes[other])
                / (BeatTable.Norm(shapes[beat]) * BeatTable.Norm(shapes[other]));
            masks[other - first] = correlation > limit ? BitConverter.Int64BitsToDouble(-1) : 0;
        }
    }

    /// <summary>The dot products of a batch's beats with a panel's, in a row for each of the batch.</summary>
    private unsafe void Multiply(Span<float> batch, Span<float> panel, Span<float> products)
    {
        Vector256<float> low0 = default, low1 = default, low2 = default, low3 = default;
        Vector256<float> high0 = default, high1 = default, high2 = default, high3 = default;
        fixed (float* rows = batch, columns = panel)
        {
            for (nint at = 0, end = shapes.Width * Panel; at < end; at += Panel)
            {
                var (low, high) = (Vector256.Load(columns + at), Vector256.Load(columns + at + 8));
                var row = Vector256.Create(rows[at]);
                (low0, high0) = (MultiplyAdd(row, low, low0), MultiplyAdd(row, high, high0));
                row = Vector256.Create(rows[at + 1]);
                (low1, high1) = (MultiplyAdd(row, low, low1), MultiplyAdd(row, high, high1));
                row = Vector256.Create(rows[at + 2]);
                (low2, high2) = (MultiplyAdd(row, low, low2), MultiplyAdd(row, high, high2));
                row = Vector256.Create(rows[at + 3]);
                (low3, high3) = (MultiplyAdd(row, low, low3), MultiplyAdd(row, high, high3));
            }
        }

        Vector512.Create(low0, high0).CopyTo(products);
        Vector512.Create(low1, high1).CopyTo(products[RowLength..]);
        Vector512.Create(low2, high2).CopyTo(products[(2 * RowLength)..]);
        Vector512.Create(low3, high3).CopyTo(products[(3 * RowLength)..]);
    }
}
