using Biosweep.Signals;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Support;

/// <summary>
/// Synthetic ECG: Gaussian P, Q, R, S and T waves, breathing and noise. Of every five beats three are normal (N), one is
/// atrial premature (A: early, with an inverted P wave) and one ventricular (V: early and wide, with a pause after it).
/// </summary>
internal static class EcgSimulator
{
    /// <summary>Seconds at either end that hold no beat, so that every complex is whole.</summary>
    private const double Margin = 0.4;

    private const double NoiseMillivolts = 0.012;

    /// <summary>
    /// One lead, in mV, of the person whom <paramref name="seed"/> draws, annotated at the peak of each complex.
    /// </summary>
    public static Recording Simulate(double rate, double seconds, int seed)
    {
        var random = new Pcg32(seed);
        var interval = random.Between(0.7, 1);
        var breath = random.Between(3, 5);
        var shapes = BeatShapes.Draw(random);
        var signal = new double[(int)Math.Round(seconds * rate)];
        var beats = new List<Annotation>();

        var time = Margin + random.Between(0, 0.2);
        foreach (var (symbol, next) in Symbols(random))
        {
            if (time > seconds - Margin)
            {
                break;
            }

            var phase = Math.Sin(2 * Math.PI * time / breath);
            var sample = Math.Round(time * rate);
            beats.Add(new(sample / rate, symbol, IsBeat: true));
            foreach (var wave in shapes[symbol])
            {
                wave.AddTo(signal, rate, sample, gain: random.Around(1 + 0.06 * phase, 0.04));
            }

            var share = next != "N" ? 0.68 : symbol == "V" ? 1.32 : 1;
            time += random.Around(interval * share * (1 + 0.03 * phase), 0.025);
        }

        var noise = new Pcg32(seed, stream: 1);
        for (var i = 0; i < signal.Length; i++)
        {
            signal[i] += 0.08 * Math.Sin(2 * Math.PI * i / (rate * breath)) + NoiseMillivolts * noise.Normal();
        }

        return new([new Channel("ECG", "mV", rate, Samples.From(signal))]) { Annotations = beats };
    }

    /// <summary>Each beat's symbol, with that of the beat after it, without end.</summary>
    private static IEnumerable<(string Symbol, string Next)> Symbols(Pcg32 random)
    {
        var symbol = "N";
        var hand = new List<string> { "N", "N", "A", "V" };
        while (true)
        {
            if (hand.Count == 0)
            {
                hand.AddRange(["N", "N", "N", "A", "V"]);
            }

            var drawn = random.Below(hand.Count);
            yield return (symbol, hand[drawn]);
            symbol = hand[drawn];
            hand.RemoveAt(drawn);
        }
    }
}
