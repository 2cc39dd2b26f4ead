namespace Biosweep.Signals.Simulation;

/// <summary>
/// The simulators' random numbers (PCG32). <see cref="Random"/> does not promise the same ones in every version of .NET.
/// </summary>
internal sealed class Pcg32
{
    private readonly ulong _increment;
    private ulong _state;

    /// <param name="seed">Where the sequence starts.</param>
    /// <param name="stream">Which of the seed's independent sequences to follow.</param>
    public Pcg32(int seed, int stream = 0)
    {
        _increment = ((ulong)(uint)stream << 1) | 1;
        _state = (uint)seed;

        // Neighbouring seeds and streams must not start alike.
        _state = ((ulong)Next() << 32) + _state + Next();
    }

    public double Between(double low, double high) => low + (high - low) * (Next() / 4294967296.0);

    /// <summary>A whole number from 0 up to, but not including, <paramref name="bound"/>.</summary>
    public int Below(int bound) => (int)Between(0, bound);

    /// <summary>Nearly a standard normal number, and never beyond ±3.5: the sum of four uniform ones.</summary>
    public double Normal()
    {
        var (a, b) = (Next(), Next());
        var sum = (a >> 16) + (a & 0xFFFF) + (b >> 16) + (b & 0xFFFF);
        return (sum / 65535.0 - 2) * Math.Sqrt(3);
    }

    /// <summary>A positive number with this median, whose logarithm has the deviation <paramref name="spread"/>.</summary>
    public double Around(double median, double spread) => median * Math.Exp(spread * Normal());

    private uint Next()
    {
        _state = _state * 6364136223846793005 + _increment;
        return uint.RotateRight((uint)(((_state >> 18) ^ _state) >> 27), (int)(_state >> 59));
    }
}
