namespace Biosweep.Signals.Beats;

/// <summary>Recognises tall T waves: smooth waves that follow every sharper complex at the same delay.</summary>
internal static class TWaves
{
    /// <summary>The longest time from a complex to its T wave's peak, in seconds.</summary>
    private const double LongestDelay = 0.55;

    /// <summary>An ectopic beat hardly ever comes sooner after a complex than this, in seconds.</summary>
    private const double ShortestCoupling = 0.33;

    private const double LeastSmoothness = 4;

    /// <summary>The candidates on either side among which the pattern must repeat.</summary>
    private const int Neighbours = 12;

    /// <summary>Whether a candidate is the T wave of one before it.</summary>
    public static bool IsTWave(FilteredLead lead, List<QrsCandidate> candidates, int index)
    {
        var wave = candidates[index];
        for (var i = index - 1; i >= 0 && wave.Smoothness > LeastSmoothness; i--)
        {
            var (complex, delay) = (candidates[i], wave.Apex - candidates[i].Apex);
            if (delay > LongestDelay * lead.Rate)
            {
                break;
            }

            if (complex.Height > 0.6 * wave.Height && IsSharper(complex, wave))
            {
                return FollowsEveryComplex(lead, candidates, i, wave)
                    && (delay < ShortestCoupling * lead.Rate || !HasOwnTWave(lead, wave));
            }
        }

        return false;
    }

    private static bool IsSharper(QrsCandidate complex, QrsCandidate wave) => wave.Smoothness > 1.2 * complex.Smoothness;

    private static bool FollowsEveryComplex(FilteredLead lead, List<QrsCandidate> candidates, int index, QrsCandidate wave)
    {
        var (complex, complexes, followed) = (candidates[index], 0, 0);
        for (var i = Math.Max(0, index - Neighbours); i < Math.Min(candidates.Count, index + Neighbours); i++)
        {
            var (other, at) = (candidates[i], candidates[i].Apex + wave.Apex - complex.Apex);
            if (i != index && at < lead.Shape.Length && other.Height > 0.6 * complex.Height && IsSharper(other, wave))
            {
                complexes++;
                followed += lead.Shape[at] / lead.Shape[wave.Apex] > 0.4 ? 1 : 0;
            }
        }

        return followed > 0.7 * complexes;
    }

    /// <summary>In bigeminy a wide beat follows every complex too, but an opposite T wave follows it in turn.</summary>
    private static bool HasOwnTWave(FilteredLead lead, QrsCandidate wave)
    {
        ReadOnlySpan<double> delays = [0.22, 0.26, 0.3];
        foreach (var delay in delays)
        {
            if (lead.Deflection(wave.Apex + lead.SamplesIn(delay)) / lead.Deflection(wave.Apex) < -0.17)
            {
                return true;
            }
        }

        return false;
    }
}
