using System.Runtime.CompilerServices;

namespace Biosweep.Signals.Beats;

/// <summary>The shapes of a lead's large complexes. Beats repeat them, and noise does not.</summary>
internal sealed class Examples
{
    /// <summary>A shape is sampled this many times on either side of its apex.</summary>
    private const int Reach = 12;

    private const int Points = 2 * Reach + 1;
    private const double ReachSeconds = 0.1;

    /// <summary>The examples compared on either side of a candidate.</summary>
    private const int Neighbours = 8;

    private readonly Lead _lead;
    private readonly List<int> _apexes;
    private readonly int[] _offsets = new int[Points];
    private readonly double[] _shapes;

    /// <param name="lead">The signal.</param>
    /// <param name="apexes">The complexes' samples, in ascending order.</param>
    public Examples(Lead lead, List<int> apexes)
    {
        (_lead, _apexes, _shapes) = (lead, apexes, new double[apexes.Count * Points]);
        for (var i = 0; i < Points; i++)
        {
            _offsets[i] = (int)Math.Round((i - Reach) * ReachSeconds / Reach * lead.Rate);
        }

        for (var i = 0; i < apexes.Count; i++)
        {
            Cut(apexes[i], _shapes.AsSpan(i * Points, Points));
        }
    }

    /// <summary>
    /// The correlation of the shape at a sample with the nearby examples that it is most like, itself apart: the upper fifth,
    /// since the lead may have beats of several shapes, and one match may be chance. 0 if there is no example.
    /// </summary>
    public double LikenessAt(int apex)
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
                correlations[count++] = Dot(shape, _shapes.AsSpan(i * Points, Points));
            }
        }

        return count == 0 ? 0 : Window.Quantile(correlations[..count], 0.82);
    }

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
        for (var i = 0; i < Points; i++)
        {
            shape[i] = _lead.Shape[Math.Clamp(apex + _offsets[i], 0, _lead.Shape.Length - 1)];
        }

        var length = Math.Sqrt(Dot(shape, shape));
        foreach (ref var value in shape)
        {
            value = length > 0 ? value / length : 0;
        }
    }
}
