using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>
/// Joins the candidates of several leads into one list. A joined candidate's score is the mean of the leads' scores, weighted
/// by how plainly each shows the complexes at that time, so a flat or noisy lead has little or no say.
/// </summary>
internal static class LeadFusion
{
    /// <summary>The marks of one complex in different leads lie within this many seconds.</summary>
    private const double SameComplex = 0.13;

    /// <summary>A lead's score counts between these limits, and as the lower where the lead has no candidate.</summary>
    private const double Low = -3, High = 8;

    /// <param name="leads">One or more. The first that is not far less clear than the clearest places the marks.</param>
    public static ScoredPeak[] Join(IReadOnlyList<LeadEvidence> leads)
    {
        if (leads.Count == 1)
        {
            return leads[0].Candidates;
        }

        var clearest = leads.Max(lead => lead.TotalClarity);
        var marker = leads.First(lead => lead.TotalClarity >= 0.25 * clearest);
        leads = [marker, .. leads.Where(lead => !ReferenceEquals(lead, marker)).OrderByDescending(lead => lead.TotalClarity)];
        ScoredPeak[][] peaks = [marker.Candidates, .. leads.Skip(1).Select(lead => Aligned(lead, marker))];

        // A lead that is poor on the whole can look clear for some seconds by chance.
        double[] trust = [.. leads.Select(lead => Math.Sqrt(lead.TotalClarity / lead.Examined.Sum(range => range.Seconds)))];
        var groups = Group(peaks, SameComplex / marker.Speed);
        return [.. groups.Select(group => Vote(group, leads, trust)).OrderBy(c => c.Seconds)];
    }

    /// <summary>A lead's candidates, less their usual delay after another's marks: each lead peaks at its own time.</summary>
    private static ScoredPeak[] Aligned(LeadEvidence lead, LeadEvidence marker)
    {
        double[] delays = [.. BeatMatch.Pair(lead.Beats, marker.Beats).Index().Where(pair => pair.Item >= 0)
            .Select(pair => lead.Beats[pair.Index] - marker.Beats[pair.Item])];
        var (delay, whole) = (delays.Length > 0 ? Median.Of(delays) : 0, lead.Examined[0] with { End = lead.Examined[^1].End });
        return Array.ConvertAll(
            lead.Candidates, c => whole.Contains(c.Seconds - delay) ? c with { Seconds = c.Seconds - delay } : c);
    }

    /// <summary>For each complex, each lead's candidate, or null. The highest scores are grouped first.</summary>
    private static IEnumerable<ScoredPeak?[]> Group(ScoredPeak[][] leads, double reach)
    {
        var all = InOrder(leads);
        var (taken, seeds) = (new bool[all.Length], Enumerable.Range(0, all.Length).ToArray());
        Array.Sort(seeds, (a, b) => all[b].Peak.Score.CompareTo(all[a].Peak.Score) is not 0 and var order ? order : a - b);
        foreach (var seed in seeds.Where(i => !taken[i]))
        {
            var (group, time, first) = (new ScoredPeak?[leads.Length], all[seed].Peak.Seconds, seed);
            while (first > 0 && time - all[first - 1].Peak.Seconds <= reach)
            {
                first--;
            }

            for (var i = first; i < all.Length && all[i].Peak.Seconds - time <= reach; i++)
            {
                var (peak, lead, _) = all[i];
                group[lead] = taken[i] || group[lead]?.Score > peak.Score ? group[lead] : peak;
                taken[i] = true;
            }

            yield return group;
        }
    }

    /// <summary>All the candidates in order of time. A week has millions, so they are sorted in place.</summary>
    private static (ScoredPeak Peak, int Lead, int Number)[] InOrder(ScoredPeak[][] leads)
    {
        var (all, count) = (new (ScoredPeak Peak, int Lead, int Number)[leads.Sum(peaks => peaks.Length)], 0);
        foreach (var (lead, peaks) in leads.Index())
        {
            foreach (var peak in peaks)
            {
                all[count] = (peak, lead, count++);
            }
        }

        Array.Sort(all, (a, b) => a.Peak.Seconds.CompareTo(b.Peak.Seconds) is not 0 and var order ? order : a.Number - b.Number);
        return all;
    }

    private static ScoredPeak Vote(ScoredPeak?[] group, IReadOnlyList<LeadEvidence> leads, double[] trust)
    {
        var best = group.MaxBy(peak => peak?.Score)!.Value;
        var (sum, weights, mark, markWeight) = (0.0, 0.0, best.Seconds, 0.0);
        foreach (var (i, peak) in group.Index())
        {
            var weight = trust[i] * leads[i].ClarityAt(best.Seconds);
            sum += weight * Math.Clamp(peak?.Score ?? Low, Low, High);
            weights += weight;

            // The mark moves to a later lead only where that is far clearer, which keeps the intervals steady.
            if (peak is { Score: > 0 } found && weight > 10 * markWeight)
            {
                (mark, markWeight) = (found.Seconds, weight);
            }
        }

        return new(mark, weights > 0 ? sum / weights : best.Score);
    }
}
