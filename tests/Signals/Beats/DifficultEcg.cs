namespace Biosweep.Tests.Signals.Beats;

/// <summary>A synthetic ECG of a kind that misleads detectors, whose rates, sizes, widths and signs a seed draws.</summary>
internal sealed class DifficultEcg : SyntheticLead
{
    public DifficultEcg(string kind, int seed)
        : base(seed, RatesFor(kind), seconds: kind is "rat" or "mouse" ? 10 : 40)
    {
        Action draw = kind switch
        {
            "tall T" => TallTWaves,
            "second-degree block" => () => Block(complete: false),
            "complete block" => () => Block(complete: true),
            "atrial pacing" => () => Paced(atrial: true, ventricular: false),
            "ventricular pacing" => () => Paced(atrial: false, ventricular: true),
            "dual pacing" => () => Paced(atrial: true, ventricular: true),
            "pacing without capture" => PacedWithoutCapture,
            "noise" => NoiseStretch,
            "low and wide" => LowWideComplexes,
            "bigeminy" => Bigeminy,
            "ventricular run" => VentricularRun,
            "rat" => () => Rodent(Between(250, 500), Between(0.0025, 0.005)),
            "mouse" => () => Rodent(Between(450, 750), Between(0.0013, 0.0025)),
            _ => throw new ArgumentException($"There is no kind '{kind}'.", nameof(kind)),
        };
        draw();

        var (sign, noise, wander) = (Sign(), Between(0.003, kind == "low and wide" ? 0.012 : 0.025), Between(0, 0.15));
        var (hum, mains) = (Below(2) * Between(0, 5 * noise), 2 * Math.PI * (50 + (10 * Below(2))));
        for (var i = 0; i < Signal.Length; i++)
        {
            var interference = (wander * Math.Sin(1.6 * i / Rate)) + (hum * Math.Sin(mains * i / Rate));
            Signal[i] = sign * (Signal[i] + (noise * Normal()) + interference);
        }
    }

    private static int[] RatesFor(string kind) => kind is "rat" or "mouse" ? [500, 1000, 2000, 4000]
        : kind.Contains("pacing", StringComparison.Ordinal) ? [250, 360, 500, 1000, 2000]
        : [128, 250, 360, 500, 1000];

    private void TallTWaves()
    {
        var (interval, qrs) = (60 / Between(38, 110), Between(0.008, 0.014));
        var (delay, width, height) = (Between(0.25, 0.38) * Math.Sqrt(interval), Between(0.03, 0.06), Sign() * Between(0.8, 2.5));
        foreach (var time in Times(interval))
        {
            Wave(time - 0.16, 0.022, 0.12);
            Complex(time, qrs, 1);
            Wave(time + delay, width * Math.Min(1, Math.Sqrt(interval)), height);
        }
    }

    private void Block(bool complete)
    {
        var (atrial, width, height) = (Times(60 / Between(60, 110)), Between(0.016, 0.03), Sign() * Between(0.1, 0.45));
        var (ratio, delay, qrs) = (2 + Below(5), Between(0.14, 0.3), Between(0.008, complete ? 0.022 : 0.014));
        atrial.ForEach(time => Wave(time - delay, width, height));

        // One wave of two or three is conducted, or one of four to six is blocked.
        foreach (var time in complete ? Times(60 / Between(28, 48)) : atrial.Where((_, i) => ratio < 4 == (i % ratio == 0)))
        {
            Complex(time, qrs, 1);
            Wave(time + 0.3, 0.055, 0.3);
        }
    }

    private void Paced(bool atrial, bool ventricular)
    {
        var (spike, delay, qrs) = (Spike(), Between(0.14, 0.28), ventricular ? Between(0.018, 0.03) : Between(0.008, 0.014));
        foreach (var time in Times(60 / Between(50, 100)))
        {
            Wave(time - delay + 0.05, 0.022, 0.12);
            Complex(time, qrs, 1);
            Wave(time + 0.28, 0.055, ventricular ? -0.35 : 0.3);
            if (atrial)
            {
                spike(time - delay);
            }

            if (ventricular)
            {
                spike(time - (2.5 * qrs));
            }
        }
    }

    private void PacedWithoutCapture()
    {
        Times(60 / Between(60, 90)).ForEach(Spike());
        Times(60 / Between(35, 55)).ForEach(SinusBeat);
    }

    private void NoiseStretch()
    {
        Times(60 / Between(50, 120)).ForEach(SinusBeat);
        var seconds = Between(2.5, 22);
        var start = Below(4) switch { 0 => 0, 1 => 40 - seconds, _ => Between(3, 37 - seconds) };
        var (size, memory, value) = (Math.Exp(Between(-0.7, 2.5)), Below(2) * Math.Exp(-Between(30, 200) / Rate), 0.0);
        Beats.RemoveAll(time => time > start && time < start + seconds);
        for (var i = (int)(start * Rate); i < Math.Min(Signal.Length, (start + seconds) * Rate); i++)
        {
            Signal[i] = value = (memory * value) + (size * Math.Sqrt(1 - (memory * memory)) * Normal());
        }
    }

    private void LowWideComplexes()
    {
        var (width, height, tWave) = (Between(0.028, 0.055), Between(0.12, 0.3), Between(-0.5, 0.3));
        foreach (var time in Times(60 / Between(35, 110)))
        {
            Beats.Add(time);
            Wave(time, width, height);
            Wave(time + 0.32, 0.075, tWave * height);
        }
    }

    private void Bigeminy()
    {
        var interval = Between(0.7, 1.1);
        var (coupling, width, height) = (Between(0.55, 0.7) * interval, Between(0.018, 0.036), Sign() * Between(0.7, 2));
        foreach (var time in Times(2 * interval).SkipLast(1))
        {
            SinusBeat(time);
            VentricularBeat(time + coupling, width, height);
        }
    }

    private void VentricularRun()
    {
        var (start, seconds, width, height) = (Between(5, 15), Between(2, 15), Between(0.02, 0.035), Sign() * Between(0.8, 2));
        Times(60 / Between(55, 90)).FindAll(time => time < start - 0.4 || time > start + seconds + 0.5).ForEach(SinusBeat);
        Times(60 / Between(130, 230)).FindAll(time => time > start && time < start + seconds)
            .ForEach(time => VentricularBeat(time, width, height));
        Beats.Sort();
    }

    private void Rodent(double perMinute, double qrs)
    {
        var (interval, tWave) = (60 / perMinute, Between(-0.2, 0.45));
        foreach (var time in Times(interval))
        {
            Wave(time - (0.28 * interval), 1.6 * qrs, 0.12);
            Complex(time, qrs, 1);
            Wave(time + (0.22 * interval), 3.5 * qrs, tWave);
        }
    }
}
