namespace Biosweep.Tests.Signals.Beats;

/// <summary>A lead that is built up from Gaussian waves and spikes, and the times of its complexes.</summary>
internal abstract class SyntheticLead
{
    private readonly Random _random;

    /// <param name="seed">Draws the sampling rate, and every later choice.</param>
    /// <param name="rates">The sampling rates to draw from.</param>
    /// <param name="seconds">The length.</param>
    protected SyntheticLead(int seed, int[] rates, int seconds)
    {
        _random = new(seed);
        Rate = rates[Below(rates.Length)];
        Signal = new double[(int)(seconds * Rate)];
    }

    public double Rate { get; }

    public double[] Signal { get; }

    /// <summary>The times of the complexes, in seconds.</summary>
    public List<double> Beats { get; } = [];

    protected void SinusBeat(double time)
    {
        Wave(time - 0.16, 0.022, 0.12);
        Complex(time, 0.011, 1);
        Wave(time + 0.25, 0.05, 0.3);
    }

    protected void VentricularBeat(double time, double width, double height)
    {
        Beats.Add(time);
        Wave(time, width, height);
        Wave(time + 0.24, 0.06, -0.35 * height);
    }

    /// <summary>Draws a kind of spike: up to 4 ms long, of one phase or two, and perhaps with a decay after it.</summary>
    protected Action<double> Spike()
    {
        var (length, height) = (Math.Max(1, (int)(Between(0.0005, 0.004) * Rate)), Sign() * Between(1, 15));
        var (form, decay) = (Below(3), Between(0.005, 0.03) * Rate);
        return time =>
        {
            for (var i = 0; i < 0.2 * Rate; i++)
            {
                var after = form == 1 && i == length ? -0.6 : form == 2 ? -0.1 * Math.Exp((length - i) / decay) : 0;
                Signal[(int)(time * Rate) + i] += height * (i < length ? 1 : after);
            }
        };
    }

    protected void Complex(double time, double width, double height)
    {
        Beats.Add(time);
        Wave(time - (2.4 * width), 0.8 * width, -0.1 * height);
        Wave(time, width, height);
        Wave(time + (2.6 * width), 0.9 * width, -0.22 * height);
    }

    protected void Wave(double time, double width, double height)
    {
        var end = Math.Min(Signal.Length, (time + (5 * width)) * Rate);
        for (var i = Math.Max(0, (int)((time - (5 * width)) * Rate)); i < end; i++)
        {
            Signal[i] += height * Math.Exp(-Math.Pow(((i / Rate) - time) / width, 2) / 2);
        }
    }

    protected List<double> Times(double interval)
    {
        var times = new List<double>();
        for (var time = Between(0.5, 0.9); time < (Signal.Length / Rate) - 0.6; time += interval * Between(0.96, 1.04))
        {
            times.Add(time);
        }

        return times;
    }

    protected double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    protected int Below(int bound) => _random.Next(bound);

    protected int Sign() => (2 * Below(2)) - 1;

    protected double Normal() => Between(-1, 1) + Between(-1, 1) + Between(-1, 1);
}
