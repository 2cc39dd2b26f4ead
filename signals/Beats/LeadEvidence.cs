using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>What one lead says on where the beats are. Times are in seconds, and every list is in their order.</summary>
/// <param name="Speed">The <see cref="DetectorScale.Speed"/> that it was searched at.</param>
/// <param name="Candidates">The possible beats.</param>
/// <param name="Examined">The stretches that had samples to search.</param>
/// <param name="Noisy">The parts of those that were too noisy.</param>
/// <param name="Clarities">Each second that is near enough to a heartbeat to be searched, noisy or not.</param>
internal sealed record LeadEvidence(
    double Speed, ScoredPeak[] Candidates, List<TimeRange> Examined, List<TimeRange> Noisy, List<Clarity> Clarities)
{
    /// <summary>The times of the beats by this lead alone.</summary>
    public double[] Beats => field ??= BeatSequenceSearch.Best(Candidates, Speed);

    public List<TimeRange> Searched => TimeRange.Except(Clarities.Select(clarity => clarity.Time), Noisy);

    public double TotalClarity => Clarities.Sum(clarity => clarity.Weight * clarity.Time.Seconds);

    /// <summary>The evidence of a lead from that of its successive stretches.</summary>
    public static LeadEvidence Concatenate(List<LeadEvidence> parts) => parts is [var only] ? only : new(
        parts[0].Speed,
        [.. parts.SelectMany(part => part.Candidates)],
        [.. parts.SelectMany(part => part.Examined)],
        [.. parts.SelectMany(part => part.Noisy)],
        [.. parts.SelectMany(part => part.Clarities)]);

    /// <summary>The lead's weight at a time: 0 where it was not searched.</summary>
    public double ClarityAt(double seconds)
    {
        var second = IndexAt(Clarities, clarity => clarity.Time, seconds);
        return second >= 0 && IndexAt(Noisy, range => range, seconds) < 0 ? Clarities[second].Weight : 0;
    }

    /// <summary>The index of the item whose range holds a time, or -1.</summary>
    private static int IndexAt<T>(List<T> items, Func<T, TimeRange> rangeOf, double seconds)
    {
        var index = Ordered.First(items, item => rangeOf(item).End > seconds);
        return index < items.Count && rangeOf(items[index]).Contains(seconds) ? index : -1;
    }
}

/// <summary>A possible beat: its time, and a score that is above 0 if it looks more like a beat than not.</summary>
internal readonly record struct ScoredPeak(double Seconds, double Score);

/// <summary>How plainly a lead shows its complexes during some time, as a positive weight against other leads.</summary>
internal readonly record struct Clarity(TimeRange Time, double Weight);
