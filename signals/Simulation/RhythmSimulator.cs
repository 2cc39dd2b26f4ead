namespace Biosweep.Signals.Simulation;

/// <summary>The heart rhythms that <see cref="RhythmSimulator"/> makes.</summary>
internal enum HeartRhythm
{
    /// <summary>Intervals that follow the breath, much in some people and little in others, and a rare ectopic beat.</summary>
    Sinus,

    /// <summary>Irregular intervals, no P waves, and f waves that may be too fine to see.</summary>
    AtrialFibrillation,

    /// <summary>Sinus rhythm in which 4% to 30% of the beats are atrial or ventricular premature ones.</summary>
    FrequentEctopy,
}

/// <summary>Synthetic ECG strips of one rhythm. Rates, variability and noise overlap between the rhythms.</summary>
internal static class RhythmSimulator
{
    /// <summary>Seconds at either end that hold no beat, so that every complex is whole.</summary>
    private const double Margin = 0.4;

    private const double ShortestInterval = 0.3;

    /// <summary>One lead, in mV, annotated at the peak of each complex.</summary>
    /// <param name="rhythm">The rhythm throughout.</param>
    /// <param name="rate">Samples a second.</param>
    /// <param name="seconds">The length.</param>
    /// <param name="person">Draws the shapes of the beats, the usual heart rate and its variability.</param>
    /// <param name="strip">Draws the rest, so that a person may have several strips.</param>
    public static Recording Simulate(HeartRhythm rhythm, double rate, double seconds, int person, int strip = 0)
    {
        var traits = new Pcg32(person);
        var shapes = BeatShapes.Draw(traits);
        var heart = new Heart(traits.Around(0.82, 0.17), traits.Between(3, 5), traits.Around(0.035, 0.55), traits.Between(0, 1));
        var random = new Pcg32(person, stream: 1 + strip);
        var fibrillating = rhythm == HeartRhythm.AtrialFibrillation;
        var signal = Background(random, rate, (int)Math.Round(seconds * rate), heart.Breath);
        if (fibrillating)
        {
            AddFWaves(signal, rate, random);
        }

        var beats = new List<Annotation>();
        var times = fibrillating ? Fibrillation(heart, random)
            : Sinus(heart, random, ectopic: rhythm == HeartRhythm.Sinus ? random.Between(0, 0.02) : random.Between(0.04, 0.3));
        foreach (var (time, symbol) in times.TakeWhile(beat => beat.Time <= seconds - Margin))
        {
            var sample = Math.Round(time * rate);
            beats.Add(new(sample / rate, symbol, IsBeat: true));
            foreach (var wave in shapes[symbol].Skip(fibrillating && symbol == "N" ? 1 : 0))
            {
                wave.AddTo(signal, rate, sample, gain: random.Around(1 + (0.06 * heart.Phase(time)), 0.04));
            }
        }

        return new([new Channel("ECG", "mV", rate, Samples.From(signal))]) { Annotations = beats };
    }

    /// <summary>Beats without end. An atrial premature beat resets the rhythm; a ventricular one leaves a pause.</summary>
    private static IEnumerable<(double Time, string Symbol)> Sinus(Heart heart, Pcg32 random, double ectopic)
    {
        var usual = random.Around(heart.Interval, 0.05);
        for (var time = Margin + random.Between(0, 0.4); ;)
        {
            yield return (time, "N");
            var interval = random.Around(usual * (1 + (heart.Variability * heart.Phase(time))), heart.Variability / 2);
            if (random.Between(0, 1 - ectopic) < ectopic)
            {
                var (early, ventricular) = (interval * random.Between(0.58, 0.85), random.Between(0, 1) < heart.Ventricular);
                yield return (time + Math.Max(ShortestInterval, early), ventricular ? "V" : "A");
                time += ventricular ? interval : early;
            }

            time += interval;
        }
    }

    private static IEnumerable<(double Time, string Symbol)> Fibrillation(Heart heart, Pcg32 random)
    {
        var (usual, spread) = (heart.Interval * random.Between(0.65, 1.05), random.Between(0.07, 0.26));
        for (var time = Margin + random.Between(0, 0.4); ; time += Math.Max(ShortestInterval, random.Around(usual, spread)))
        {
            yield return (time, random.Between(0, 1) < 0.02 ? "V" : "N");
        }
    }

    /// <summary>A sawtooth of 5 to 8 Hz, whose frequency and size drift.</summary>
    private static void AddFWaves(double[] signal, double rate, Pcg32 random)
    {
        var (hertz, size, drift, phase) = (random.Between(5, 8), random.Around(0.03, 0.5), random.Between(1, 3), 0.0);
        for (var i = 0; i < signal.Length; i++)
        {
            phase += 2 * Math.PI * (hertz + (0.8 * Math.Sin(drift * i / rate))) / rate;
            signal[i] += size * (1 + (0.3 * Math.Sin(0.7 * drift * i / rate))) * (Math.Sin(phase) + (Math.Sin(2 * phase) / 3));
        }
    }

    /// <summary>Baseline wander and noise, which in some strips hides the P waves.</summary>
    private static double[] Background(Pcg32 random, double rate, int length, double breath)
    {
        var (wander, noise, signal) = (random.Between(0.03, 0.2), random.Around(0.03, 0.6), new double[length]);
        for (var i = 0; i < length; i++)
        {
            signal[i] = (wander * Math.Sin(2 * Math.PI * i / (rate * breath))) + (noise * random.Normal());
        }

        return signal;
    }

    /// <param name="Interval">The usual seconds between beats.</param>
    /// <param name="Breath">The seconds in a breath.</param>
    /// <param name="Variability">The share by which breathing moves an interval.</param>
    /// <param name="Ventricular">The share of the ectopic beats that are ventricular.</param>
    private sealed record Heart(double Interval, double Breath, double Variability, double Ventricular)
    {
        public double Phase(double time) => Math.Sin(2 * Math.PI * time / Breath);
    }
}
