namespace Biosweep.Signals.Beats;

/// <summary>Recognises the P waves of heart block, which no complex follows: small, smooth waves that recur.</summary>
internal static class PWaves
{
    /// <summary>The limits of a P wave's size and height, against those of the complexes.</summary>
    private const double LargestSize = 0.6, LargestHeight = 0.38;

    private const double LeastSmoothness = 2.8;

    /// <summary>A P wave is measured against the signal this many seconds before and after its peak.</summary>
    private const double HalfWidth = 0.05;

    /// <summary>The candidates on either side among which it must recur.</summary>
    private const int Neighbours = 10;

    /// <summary>Whether a candidate is a P wave, where a typical complex has the height <paramref name="level"/>.</summary>
    public static bool IsPWave(FilteredLead lead, List<QrsCandidate> candidates, int index, double level)
    {
        var wave = candidates[index];
        if (wave.Size(level) > LargestSize || wave.Height > LargestHeight * level || wave.Smoothness < LeastSmoothness)
        {
            return false;
        }

        var nearby = candidates[Math.Max(0, index - Neighbours)..Math.Min(candidates.Count, index + Neighbours + 1)];
        var deflection = lead.Deflection(wave.Apex, HalfWidth);
        var alike = nearby.FindAll(other => IsClose(other.Height / wave.Height) && IsAlike(other.Apex));

        // In second-degree block the same wave comes before the complexes. In complete block it recurs on its own.
        return PrecedesComplexes(lead, nearby.FindAll(other => other.Height > 0.6 * level), IsAlike)
            || (alike.Count > 3 && !HaveTWaves(lead, alike));

        bool IsAlike(int sample) => IsClose(lead.Deflection(sample, HalfWidth) / deflection);
    }

    private static bool PrecedesComplexes(FilteredLead lead, List<QrsCandidate> complexes, Func<int, bool> isWaveAt)
    {
        for (var delay = lead.SamplesIn(0.11); delay < lead.SamplesIn(0.35); delay += lead.SamplesIn(0.015))
        {
            if (complexes.Count(complex => isWaveAt(complex.Apex - delay)) > Math.Max(1, 0.5 * complexes.Count))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Low beats among tall ones recur too, but a T wave of one sign follows each at the same delay.</summary>
    private static bool HaveTWaves(FilteredLead lead, List<QrsCandidate> waves)
    {
        for (var delay = lead.SamplesIn(0.2); delay < lead.SamplesIn(0.38); delay += lead.SamplesIn(0.03))
        {
            var signs = waves.Select(wave => lead.Deflection(wave.Apex + delay) / Math.Abs(lead.Deflection(wave.Apex)))
                .Where(size => Math.Abs(size) is > 0.2 and < 1.5).CountBy(Math.Sign);
            if (signs.Any(sign => sign.Value > 0.75 * waves.Count))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsClose(double ratio) => ratio is > 0.8 and < 1.25;
}
