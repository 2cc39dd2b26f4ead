using System.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>A second-order section, (B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²), and the filters built of them.</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    private const int Order = 4;
    private const double NotchQuality = 30;

    /// <summary>A Butterworth band-pass of order 4, or a high-pass if the upper edge is at or above half the rate.</summary>
    public static Biquad[] Butterworth(Band band, double rate)
    {
        var highPass = band.High >= rate / 2;
        var low = Math.Tan(Math.PI * band.Low / rate);
        var sections = new Biquad[highPass ? Order / 2 : Order];
        for (var i = 0; i < Order / 2; i++)
        {
            var prototype = -Complex.FromPolarCoordinates(1, Math.PI * ((2 * i) + 1) / (2 * Order));
            if (highPass)
            {
                sections[i] = Bilinear(low / prototype, zero: 1, gain: 1);
                continue;
            }

            // Each pole of the prototype becomes two, whose product is the square of the band's centre.
            var high = Math.Tan(Math.PI * band.High / rate);
            var middle = prototype * (high - low) / 2;
            var root = Complex.Sqrt((middle * middle) - (low * high));
            var upper = (middle + root).Magnitude > (middle - root).Magnitude ? middle + root : middle - root;
            sections[i] = Bilinear(upper, zero: -1, gain: (high - low) * (high - low));
            sections[i + (Order / 2)] = Bilinear(low * high / upper, zero: 1, gain: 1);
        }

        return sections;
    }

    /// <summary>SciPy's <c>iirnotch</c> with Q = 30.</summary>
    public static Biquad Notch(double hertz, double rate)
    {
        var angle = 2 * Math.PI * hertz / rate;
        var gain = 1 / (1 + Math.Tan(angle / NotchQuality / 2));
        var middle = -2 * gain * Math.Cos(angle);
        return new(gain, middle, gain, middle, (2 * gain) - 1);
    }

    /// <summary>The section with an analogue pole and its conjugate, and a double zero at z = ±1.</summary>
    private static Biquad Bilinear(Complex pole, int zero, double gain)
    {
        var square = (pole.Real * pole.Real) + (pole.Imaginary * pole.Imaginary);
        var scale = 1 - (2 * pole.Real) + square;
        var b0 = gain / scale;
        return new(b0, -2 * zero * b0, b0, 2 * (square - 1) / scale, (1 + (2 * pole.Real) + square) / scale);
    }
}
