using System.Runtime.CompilerServices;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>The waveforms of a lead's large complexes, with which beats correlate and noise does not.</summary>
internal sealed class QrsTemplates : IDisposable
{
    /// <summary>A shape is sampled this many times on either side of its apex.</summary>
    private const int Reach = 12;

    private const int Points = 2 * Reach + 1;
    private const double ReachSeconds = 0.1;

    /// <summary>The templates compared on either side of a candidate.</summary>
    private const int Neighbours = 8;

    private readonly FilteredLead _lead;
    private readonly List<int> _apexes;
    private readonly int[] _offsets = new int[Points];
    private readonly Scratch _shapes;

    /// <param name="lead">The signal.</param>
    /// <param name="apexes">The complexes' samples, in ascending order.</param>
    public QrsTemplates(FilteredLead lead, List<int> apexes)
    {
        (_lead, _apexes, _shapes) = (lead, apexes, new(apexes.Count * Points));
        for (var i = 0; i < Points; i++)
        {
            _offsets[i] = (int)Math.Round((i - Reach) * ReachSeconds * lead.Width / Reach * lead.Rate);
        }

        for (var i = 0; i < apexes.Count; i++)
        {
            Cut(apexes[i], _shapes.Span.Slice(i * Points, Points));
        }
    }

    /// <summary>
    /// The 82nd percentile of the correlations of the shape at a sample with the other templates nearby; 0 if there are
    /// none. The median would fail where beats have several shapes, and the maximum may be chance.
    /// </summary>
    public double SimilarityAt(int apex)
    {
        Span<double> shape = stackalloc double[Points];
        Span<double> correlations = stackalloc double[2 * Neighbours];
        Cut(apex, shape);
        var place = _apexes.BinarySearch(apex);
        var (centre, count) = (place < 0 ? ~place : place, 0);
        for (var i = Math.Max(0, centre - Neighbours); i < Math.Min(_apexes.Count, centre + Neighbours); i++)
        {
            if (i != place)
            {
                correlations[count++] = Dot(shape, _shapes.Span.Slice(i * Points, Points));
            }
        }

        return count == 0 ? 0 : SlidingWindow.Quantile(correlations[..count], 0.82);
    }

    public void Dispose() => _shapes.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Fills <paramref name="shape"/> with the signal around a sample, scaled to length 1.</summary>
    private void Cut(int apex, Span<double> shape)
    {
        var signal = _lead.Shape;
        for (var i = 0; i < Points; i++)
        {
            shape[i] = signal[Math.Clamp(apex + _offsets[i], 0, signal.Length - 1)];
        }

        var length = Math.Sqrt(Dot(shape, shape));
        foreach (ref var value in shape)
        {
            value = length > 0 ? value / length : 0;
        }
    }
}
