using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Signals.Simulation;

/// <summary>Plain signals to spoil a simulated one with.</summary>
internal static class TestSignals
{
    public static double[] Noise(int length, int seed, double deviation = 1)
    {
        var random = new Pcg32(seed, stream: 99);
        return [.. Enumerable.Range(0, length).Select(_ =>
            deviation * Math.Sqrt(-2 * Math.Log(1 - random.Between(0, 1))) * Math.Cos(random.Between(0, 2 * Math.PI)))];
    }

    public static double[] Sine(int length, double rate, double hertz, double amplitude = 1, double phase = 1) =>
        [.. Enumerable.Range(0, length).Select(i => amplitude * Math.Sin(2 * Math.PI * hertz * i / rate + phase))];

    public static double[] Plus(this double[] signal, double[] other) => [.. signal.Zip(other, (a, b) => a + b)];

    public static double[] Quantised(this double[] signal, double step) => [.. signal.Select(v => Math.Round(v / step) * step)];
}
