namespace Biosweep.Signals.Beats;

/// <summary>Detected beats set against reference ones, after ANSI/AAMI EC57.</summary>
/// <param name="Offsets">For each matched beat, the detected time less the reference one, in milliseconds.</param>
/// <param name="Missed">Reference beats with no match.</param>
/// <param name="Extra">Detected beats with no match.</param>
internal sealed record BeatMatch(IReadOnlyList<double> Offsets, int Missed, int Extra)
{
    /// <summary>The most milliseconds between two beats that match.</summary>
    public const double Tolerance = 150;

    /// <summary>The true detections.</summary>
    public int Matched => Offsets.Count;

    /// <summary>The share of the reference beats that were detected; null if there are none.</summary>
    public double? Sensitivity => Share(Matched, Matched + Missed);

    /// <summary>The share of the detected beats that are true (precision); null if there are none.</summary>
    public double? PositivePredictivity => Share(Matched, Matched + Extra);

    /// <summary>Scores detected beats, leaving out both kinds during ventricular flutter.</summary>
    /// <param name="detected">The beats' times in seconds.</param>
    /// <param name="reference">A recording's annotations, of beats or not.</param>
    public static BeatMatch Of(IEnumerable<double> detected, IReadOnlyList<Annotation> reference)
    {
        var flutter = Flutter(reference);
        double[] truth = [.. reference.Where(a => a.IsBeat).Select(a => a.Seconds).Where(IsScored).Order()];
        double[] found = [.. detected.Where(IsScored).Order()];
        double[] offsets =
            [.. Pair(found, truth).Index().Where(p => p.Item >= 0).Select(p => Milliseconds(found[p.Index], truth[p.Item]))];
        return new(offsets, truth.Length - offsets.Length, found.Length - offsets.Length);

        bool IsScored(double seconds) => !flutter.Exists(episode => episode.Contains(seconds));
    }

    /// <summary>The gross figures of several recordings.</summary>
    public static BeatMatch Pool(IReadOnlyCollection<BeatMatch> matches) =>
        new([.. matches.SelectMany(m => m.Offsets)], matches.Sum(m => m.Missed), matches.Sum(m => m.Extra));

    /// <summary>For each detected beat, the index of the reference beat that it matches, one to one, or -1.</summary>
    /// <param name="detected">Ascending times in seconds.</param>
    /// <param name="reference">Likewise.</param>
    public static int[] Pair(double[] detected, double[] reference)
    {
        var partners = new int[detected.Length];
        Array.Fill(partners, -1);
        for (int d = 0, r = 0; d < detected.Length && r < reference.Length;)
        {
            // The earlier of the two is passed over if the next of its kind is nearer to the other, and has no nearer partner.
            var (distance, bothNext) = (Distance(d, r), Distance(d + 1, r + 1));
            var detectedFirst = detected[d] < reference[r];
            var rival = detectedFirst ? Distance(d + 1, r) : Distance(d, r + 1);
            if (distance <= Tolerance && (distance <= rival || bothNext < rival))
            {
                partners[d++] = r++;
            }
            else
            {
                (d, r) = detectedFirst ? (d + 1, r) : (d, r + 1);
            }
        }

        return partners;

        double Distance(int d, int r) => d < detected.Length && r < reference.Length
            ? Math.Abs(Milliseconds(detected[d], reference[r]))
            : double.PositiveInfinity;
    }

    /// <summary>The episodes of ventricular flutter or fibrillation, from <c>[</c> to <c>]</c>, which have no beats.</summary>
    public static List<TimeRange> Flutter(IReadOnlyList<Annotation> annotations)
    {
        Annotation[] marks = [.. annotations.Where(a => a.Label is "[" or "]"), new(double.PositiveInfinity, "]", false)];
        var episodes = marks.Zip(marks[1..]).Where(pair => pair.First.Label == "[");
        return [.. episodes.Select(pair => new TimeRange(pair.First.Seconds, pair.Second.Seconds))];
    }

    /// <summary>Rounded, so that a beat exactly at the tolerance matches.</summary>
    private static double Milliseconds(double detected, double reference) => Math.Round(1000 * (detected - reference), 3);

    private static double? Share(int part, int whole) => whole > 0 ? (double)part / whole : null;
}
