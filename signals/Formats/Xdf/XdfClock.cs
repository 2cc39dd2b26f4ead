namespace Biosweep.Signals.Formats.Xdf;

/// <summary>
/// Places a stream's samples in time. Stamps jitter, since they show when samples reached a computer, so each stretch between
/// two gaps is fitted with a line.
/// </summary>
internal sealed class XdfClock(double rate)
{
    // Wireless devices deliver their samples in bursts, up to about this far apart.
    private const double GapSeconds = 1, GapSamples = 5;

    private readonly List<Stretch> _stretches = [];
    private double _last;

    /// <summary>The stamp of the first sample.</summary>
    public double Start => _stretches[0].Start;

    /// <summary>Samples in a second of the stamps, over the longest stretch.</summary>
    public double EffectiveRate => 1 / _stretches.MaxBy(stretch => stretch.Count)!.Step;

    public void Add(double stamp)
    {
        if (_stretches.Count == 0 || Math.Abs(stamp - _last) > Math.Max(GapSeconds, GapSamples / rate))
        {
            _stretches.Add(new(stamp, 1 / rate));
        }

        _stretches[^1].Add(_last = stamp);
    }

    /// <summary>Where each stretch begins, in seconds from the stamp <paramref name="origin"/>.</summary>
    public List<Discontinuity> Starts(double origin)
    {
        List<Discontinuity> starts = [];
        var (sample, end) = (0, 0.0);
        foreach (var stretch in _stretches)
        {
            starts.Add(new(sample, Math.Max(end, Math.Round(stretch.Start - origin, 6))));
            (sample, end) = (sample + stretch.Count, starts[^1].Seconds + (stretch.Count / rate));
        }

        return starts;
    }

    /// <summary>Turns a stamp into the time of the sample that it falls on, so that a drifting clock moves no event.</summary>
    public Func<double, double> SecondsFrom(double origin)
    {
        var (starts, stamps) = (Starts(origin), _stretches.ConvertAll(stretch => stretch.Start));
        return stamp =>
        {
            var found = stamps.BinarySearch(stamp);
            var i = Math.Max(0, found < 0 ? ~found - 1 : found);
            return Math.Round(starts[i].Seconds + ((stamp - stamps[i]) / _stretches[i].Step / rate), 6);
        };
    }

    /// <summary>The least-squares line through stamps. It sums how late they are, which keeps the sums small.</summary>
    private sealed class Stretch(double first, double nominalStep)
    {
        private double _lateness, _moment;

        public int Count { get; private set; }

        public double Step => nominalStep + Slope;

        public double Start => first + (_lateness / Count) - (Slope * Middle);

        private double Middle => (Count - 1) / 2.0;

        // Stamps that do not advance say nothing of the rate.
        private double Slope => (_moment - (Middle * _lateness)) / (Count * (((double)Count * Count) - 1) / 12) is var slope &&
            slope > -0.99 * nominalStep ? slope : 0;

        public void Add(double stamp)
        {
            var late = stamp - first - (Count * nominalStep);
            (_lateness, _moment) = (_lateness + late, _moment + (Count++ * late));
        }
    }
}
