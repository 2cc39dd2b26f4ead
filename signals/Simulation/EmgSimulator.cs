namespace Biosweep.Signals.Simulation;

/// <summary>Synthetic EMG: the summed potentials of motor units during a steady contraction, and amplifier noise.</summary>
internal static class EmgSimulator
{
    private const int BundlesInAUnit = 3;
    private const double JitterSeconds = 30e-6;
    private const double IntervalSpread = 0.18;

    /// <summary>In mV per √Hz, so that the noise within a band is the same at every rate.</summary>
    private const double NoiseDensity = 2e-4;

    /// <summary>
    /// A recording, in mV, of the person whom <paramref name="seed"/> draws from the group. Each take has its own effort, and its
    /// own units near the electrode.
    /// </summary>
    public static double[] Simulate(MuscleProfile profile, double rate, double seconds, int seed, int take = 0)
    {
        var person = profile.Vary(new Pcg32(seed));
        var random = new Pcg32(seed, stream: take + 1);
        var signal = new double[(int)Math.Round(seconds * rate)];

        // The size principle: effort recruits the units from the smallest up, and drives those already active faster.
        var effort = random.Between(0.75, 1);
        var units = Math.Max(2, (int)Math.Round(person.Units));
        for (var unit = 0; unit < units * effort; unit++)
        {
            var threshold = (double)unit / units;
            var size = random.Around(person.Millivolts, 0.3) * (0.5 + threshold);
            AddTrain(signal, rate, Bundles(person, size, random), person.FiringRate * (1 + effort - threshold), random);
        }

        var noise = NoiseDensity * Math.Sqrt(rate / 2);
        foreach (ref var sample in signal.AsSpan())
        {
            sample += noise * random.Normal();
        }

        return signal;
    }

    private static Bundle[] Bundles(MuscleProfile person, double size, Pcg32 random)
    {
        var length = random.Around(person.Milliseconds / 1000, 0.12);
        var bundles = new Bundle[BundlesInAUnit];
        foreach (ref var bundle in bundles.AsSpan())
        {
            var delay = person.Scatter * length * random.Normal();
            bundle = new(delay, random.Around(length / 2, 0.15), size * random.Between(0.3, 1));
        }

        return bundles;
    }

    private static void AddTrain(double[] signal, double rate, Bundle[] bundles, double firingRate, Pcg32 random)
    {
        var end = signal.Length / rate;
        for (var time = -random.Between(0, 1) / firingRate; time < end; time += random.Around(1 / firingRate, IntervalSpread))
        {
            foreach (var bundle in bundles)
            {
                var centre = time + bundle.Delay + JitterSeconds * random.Normal();
                AddWave(signal, centre * rate, bundle.Reach * rate, bundle.Millivolts);
            }
        }
    }

    /// <summary>Adds the two-phase wave u(1 − u²)⁴, which is like a Gaussian's derivative but ends at u = ±1.</summary>
    private static void AddWave(double[] signal, double centre, double reach, double height)
    {
        const double Peak = 4096.0 / 19683;
        var (scale, step) = (height / Peak, 1 / reach);
        var last = Math.Min(signal.Length - 1, (int)Math.Floor(centre + reach));
        for (var i = Math.Max(0, (int)Math.Ceiling(centre - reach)); i <= last; i++)
        {
            var u = (i - centre) * step;
            var taper = (1 - u * u) * (1 - u * u);
            signal[i] += scale * u * taper * taper;
        }
    }

    /// <summary>Fibres of one unit that fire together. Times are in seconds.</summary>
    private readonly record struct Bundle(double Delay, double Reach, double Millivolts);
}
