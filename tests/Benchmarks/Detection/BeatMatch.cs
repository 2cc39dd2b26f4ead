using Biosweep.Signals;

namespace Biosweep.Benchmarks.Detection;

/// <summary>Detected beats set against annotated ones.</summary>
/// <param name="Offsets">For each matched beat, the detected time less the annotated one, in milliseconds.</param>
/// <param name="Missed">Annotated beats with no match.</param>
/// <param name="Extra">Detected beats with no match.</param>
internal sealed record BeatMatch(IReadOnlyList<double> Offsets, int Missed, int Extra)
{
    private const double Tolerance = 150;

    public double Sensitivity => (double)Offsets.Count / (Offsets.Count + Missed);

    public double Precision => (double)Offsets.Count / (Offsets.Count + Extra);

    /// <summary>Pairs beats one to one, in order of time, leaving out both kinds during ventricular flutter.</summary>
    public static BeatMatch Of(IEnumerable<double> detectedSeconds, IReadOnlyList<Annotation> annotations)
    {
        var marks = annotations.Where(a => a.Label is "[" or "]").ToArray();
        var truth = annotations.Where(a => a.IsBeat).Select(a => a.Seconds).Where(OutsideFlutter).ToArray();
        var found = detectedSeconds.Where(OutsideFlutter).ToArray();

        var offsets = new List<double>();
        for (int t = 0, f = 0; t < truth.Length && f < found.Length;)
        {
            var offset = Math.Round(1000 * (found[f] - truth[t]), 3);
            if (Math.Abs(offset) <= Tolerance)
            {
                offsets.Add(offset);
            }

            t += offset >= -Tolerance ? 1 : 0;
            f += offset <= Tolerance ? 1 : 0;
        }

        return new(offsets, truth.Length - offsets.Count, found.Length - offsets.Count);

        bool OutsideFlutter(double seconds) => marks.LastOrDefault(mark => mark.Seconds <= seconds).Label != "[";
    }

    public static BeatMatch Pool(IReadOnlyCollection<BeatMatch> matches) =>
        new([.. matches.SelectMany(m => m.Offsets)], matches.Sum(m => m.Missed), matches.Sum(m => m.Extra));

    /// <summary>The share of the matched beats that lie this near their annotation.</summary>
    public double Within(double milliseconds) =>
        (double)Offsets.Count(offset => Math.Abs(offset) <= milliseconds) / Offsets.Count;
}
