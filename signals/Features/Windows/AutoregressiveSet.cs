using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>The coefficients of an autoregressive model, by Burg's method.</summary>
internal sealed class AutoregressiveSet() : ChannelWindowSet(
    "ar",
    "The coefficients of a fourth-order autoregressive model.",
    "its fourth-order autoregressive coefficients by Burg's method",
    ["a1", "a2", "a3", "a4"])
{
    private const int Order = 4;

    protected override void Compute(WindowBatch windows, BatchColumns features)
    {
        using Scratch forward = new(windows.Length * Lanes.Count), backward = new(windows.Length * Lanes.Count);
        Span<Vector512<double>> a = stackalloc Vector512<double>[Order + 1];
        for (var w = 0; w < windows.Count; w++)
        {
            Fit(windows[w], forward.Vectors, backward.Vectors, a);
            for (var i = 0; i < Order; i++)
            {
                features[i][w] = a[i + 1];
            }
        }
    }

    private static void Fit(
        ReadOnlySpan<Vector512<double>> x,
        Span<Vector512<double>> forward,
        Span<Vector512<double>> backward,
        Span<Vector512<double>> a)
    {
        a.Clear();
        a[0] = Vector512<double>.One;
        Vector512<double> products = default, squares = default;
        for (var i = 0; i < x.Length - 1; i++)
        {
            var (f, b) = (forward[i], backward[i]) = (x[i + 1], x[i]);
            products += f * b;
            squares += (f * f) + (b * b);
        }

        for (var order = 1; ; order++)
        {
            var reflection = -2 * products / squares;
            for (int low = 0, high = order; low <= high; low++, high--)
            {
                (a[low], a[high]) = (a[low] + (reflection * a[high]), a[high] + (reflection * a[low]));
            }

            if (order == Order)
            {
                return;
            }

            // The prediction errors of this order, and with them the sums for the next.
            (products, squares) = (default, default);
            for (var i = 0; i < x.Length - 1 - order; i++)
            {
                var f = forward[i + 1] + (reflection * backward[i + 1]);
                var b = backward[i] + (reflection * forward[i]);
                (forward[i], backward[i]) = (f, b);
                products += f * b;
                squares += (f * f) + (b * b);
            }
        }
    }
}
