namespace Biosweep.Signals.Beats;

/// <summary>A lead with no gap, as the file has it. A long one is searched a section at a time.</summary>
/// <param name="Read">Gives so many samples from one on, which last until the next call.</param>
/// <param name="Length">Its samples.</param>
/// <param name="Rate">Samples a second.</param>
/// <param name="Start">The time of the first, in seconds.</param>
internal sealed record RawLead(Func<int, int, ReadOnlyMemory<double>> Read, int Length, double Rate, double Start)
{
    private const int UsualSection = 1 << 19;
    private const double ShortestSectionSeconds = 240;

    /// <summary>Beyond what a beat's score draws on: a pause of 20 s, the medians around it and the filters' ringing.</summary>
    private const double MarginSeconds = 40;

    public TimeRange Time => new(Start, TimeOf(Length));

    public static RawLead Of(ReadOnlyMemory<double> samples, double rate) =>
        new((start, length) => samples.Slice(start, length), samples.Length, rate, Start: 0);

    /// <summary>The most samples that are searched at once.</summary>
    public static double LongestSection(double rate) => 2 * Math.Max(UsualSection, ShortestSectionSeconds * rate);

    public double TimeOf(int sample) => Start + (sample / Rate);

    /// <summary>
    /// They start at even seconds, so that the frames in which a lead is judged fall where they would in the whole.
    /// </summary>
    public IEnumerable<Section> Sections()
    {
        var step = Length <= LongestSection(Rate) ? double.PositiveInfinity : 2 * Math.Floor(LongestSection(Rate) / Rate / 4);
        for (var seconds = 0.0; SampleAt(seconds) < Length; seconds += step)
        {
            var (first, end) = (SampleAt(seconds), SampleAt(seconds + step));
            yield return new(
                SampleAt(seconds - MarginSeconds),
                SampleAt(seconds + step + MarginSeconds),
                new(first == 0 ? double.NegativeInfinity : TimeOf(first), end == Length ? double.PositiveInfinity : TimeOf(end)));
        }

        int SampleAt(double seconds) => (int)Math.Clamp(Math.Round(seconds * Rate), 0, Length);
    }
}

/// <summary>
/// The samples from <paramref name="From"/> up to <paramref name="To"/>, searched for the beats of a time within them.
/// </summary>
internal readonly record struct Section(int From, int To, TimeRange Own);
