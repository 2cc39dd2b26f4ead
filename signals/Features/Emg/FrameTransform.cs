using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>The power spectra of Hann-windowed frames of 256 samples, eight frames at a time.</summary>
internal static class FrameTransform
{
    public const int Length = 256;
    public const int Hop = Length / 2;
    public const int Bins = (Length / 2) + 1;

    /// <summary>The samples that eight frames cover.</summary>
    public const int BatchLength = (Lanes.Count + 1) * Hop;

    private const int Points = Length / 2;

    private static readonly RealFourier Fourier = RealFourier.Of(Length);

    /// <param name="batch"><see cref="BatchLength"/> samples.</param>
    /// <param name="work">Room for <see cref="Length"/> vectors.</param>
    /// <param name="power">Receives <see cref="Bins"/> vectors.</param>
    public static void Power(ReadOnlySpan<double> batch, Span<Vector512<double>> work, Span<Vector512<double>> power)
    {
        var points = MemoryMarshal.Cast<Vector512<double>, ComplexLanes>(work[..Length]);
        Gather(batch[..BatchLength], points);
        Fourier.Power(points, transformed: 2, power);
    }

    /// <summary>
    /// Windows the samples, puts them in bit-reversed order, and does the first round of butterflies on the way.
    /// </summary>
    private static void Gather(ReadOnlySpan<double> batch, Span<ComplexLanes> points)
    {
        var cosines = Fourier.Cosines;
        for (var i = 0; i < Points / 2; i++)
        {
            // Half a frame on, the Hann window is 1 less what it is here.
            var (even, odd) = (0.5 - (0.5 * cosines[2 * i]), 0.5 - (0.5 * cosines[(2 * i) + 1]));
            ref var sample = ref Unsafe.Add(ref MemoryMarshal.GetReference(batch), 2 * i);
            var early = new ComplexLanes(Frames(ref sample, 0) * even, Frames(ref sample, 1) * odd);
            var late = new ComplexLanes(Frames(ref sample, Hop) * (1 - even), Frames(ref sample, Hop + 1) * (1 - odd));
            var at = Fourier.Reversed(i);
            points[at] = early + late;
            points[at + 1] = early - late;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<double> Frames(ref double first, int at) => Vector512.Create(
            Unsafe.Add(ref first, at),
            Unsafe.Add(ref first, at + Hop),
            Unsafe.Add(ref first, at + (2 * Hop)),
            Unsafe.Add(ref first, at + (3 * Hop)),
            Unsafe.Add(ref first, at + (4 * Hop)),
            Unsafe.Add(ref first, at + (5 * Hop)),
            Unsafe.Add(ref first, at + (6 * Hop)),
            Unsafe.Add(ref first, at + (7 * Hop)));
    }
}
