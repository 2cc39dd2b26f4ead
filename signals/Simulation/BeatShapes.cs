namespace Biosweep.Signals.Simulation;

/// <summary>The waves of a simulated person's beats.</summary>
internal static class BeatShapes
{
    /// <summary>The waves of each symbol: N, A and V. Those of N and A start with the P wave.</summary>
    public static Dictionary<string, Wave[]> Draw(Pcg32 random)
    {
        var height = random.Around(1.1, 0.2);
        var width = random.Around(0.01, 0.1);
        var p = new Wave(-random.Between(0.15, 0.18), 0.022, random.Around(0.12, 0.15) * height);
        Wave[] qrst =
        [
            new(-2.6 * width, 0.8 * width, -random.Between(0.05, 0.15) * height),
            new(0, width, height),
            new(2.8 * width, 0.9 * width, -random.Between(0.1, 0.35) * height),
            new(random.Between(0.22, 0.27), random.Around(0.045, 0.1), random.Between(0.15, 0.35) * height),
        ];

        var ectopic = random.Between(1, 1.6) * height * (random.Below(3) == 0 ? -1 : 1);
        var wide = random.Between(0.02, 0.028);
        return new()
        {
            ["N"] = [p, .. qrst],
            ["A"] = [new(p.Delay + 0.03, 0.018, -0.8 * p.Millivolts), .. qrst],
            ["V"] = [new(0, wide, ectopic), new(3 * wide, wide, -0.25 * ectopic), new(0.25, 0.06, -0.35 * ectopic)],
        };
    }
}

/// <summary>A Gaussian bump: its delay after the beat and its deviation, in seconds, and its height.</summary>
internal readonly record struct Wave(double Delay, double Width, double Millivolts)
{
    public void AddTo(double[] signal, double rate, double beat, double gain)
    {
        var (centre, width) = (beat + Delay * rate, Width * rate);
        var last = Math.Min(signal.Length - 1, (int)(centre + 5 * width));
        for (var i = Math.Max(0, (int)(centre - 5 * width)); i <= last; i++)
        {
            var z = (i - centre) / width;
            signal[i] += gain * Millivolts * Math.Exp(-z * z / 2);
        }
    }
}
