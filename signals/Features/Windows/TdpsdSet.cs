using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>Khushaba's descriptors: each compares a measure of the window with the same measure of its log power.</summary>
internal sealed class TdpsdSet() : ChannelWindowSet(
    "tdpsd",
    "Khushaba's time-domain descriptors of the power spectrum.",
    "Khushaba's time-domain descriptors of its power spectrum",
    Array.ConvertAll(
        ["m0", "m2", "m4", "sparseness", "irregularity", "length_ratio"], name => new Feature(name) { UnitDependent = true }))
{
    private const int Descriptors = 6;
    private const double Epsilon = 1.0 / (1L << 52);

    protected override void Compute(WindowBatch windows, BatchColumns features)
    {
        using Scratch power = new(windows.Samples.Length * Lanes.Count), memory = new(Descriptors * windows.Count * Lanes.Count);
        var logs = power.Vectors;
        for (var i = 0; i < logs.Length; i++)
        {
            logs[i] = Lanes.Log((windows.Samples[i] * windows.Samples[i]) + Vector512.Create(Epsilon));
        }

        var ofLogs = new BatchColumns(memory.Vectors, windows.Count);
        Describe(windows, features);
        Describe(windows with { Samples = logs }, ofLogs);
        for (var i = 0; i < Descriptors; i++)
        {
            for (var w = 0; w < windows.Count; w++)
            {
                var (a, b) = (Lanes.LogOrNaN(features[i][w]), Lanes.LogOrNaN(ofLogs[i][w]));
                features[i][w] = -2 * a * b / ((a * a) + (b * b));
            }
        }
    }

    /// <summary>Writes the descriptors before their logarithms are taken.</summary>
    private static void Describe(WindowBatch windows, BatchColumns values)
    {
        double m = windows.Length - 1;
        TenthRoots(windows.Sum<Square>(values[0]), m * m);
        TenthRoots(windows.Sum<StepSquare>(values[1]), m);
        TenthRoots(windows.Sum<BendSquare>(values[2]), m);
        var steps = windows.Sum<StepMagnitude>(values[3]);
        var bends = windows.Sum<BendMagnitude>(values[4]);
        for (var w = 0; w < windows.Count; w++)
        {
            var (m0, m2, m4) = (values[0][w], values[1][w], values[2][w]);
            values[5][w] = Vector512.Sqrt(steps[w] / bends[w]);
            values[1][w] = Vector512.Abs(m0 - m2);
            values[2][w] = Vector512.Abs(m0 - m4);
            values[3][w] = Vector512.Sqrt(values[1][w] * values[2][w]) / m0;
            values[4][w] = m2 / Vector512.Sqrt(m0 * m4);
        }
    }

    /// <summary>Replaces each sum of squares by ten times the tenth root of √(sum / divisor).</summary>
    private static void TenthRoots(Span<Vector512<double>> sums, double divisor)
    {
        foreach (ref var sum in sums)
        {
            sum = (10 * Lanes.Exp(Lanes.Log(sum / divisor) * 0.05)) & Vector512.GreaterThan(sum, default);
        }
    }
}
