using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>The upper triangle of the logarithm of the channels' covariance matrix.</summary>
internal sealed class CovarianceSet() : WindowFeatureSet(
    "covariance",
    "The matrix logarithm of the channels' covariance: a column for each pair of channels.",
    "the matrix logarithm of its channels' covariance",
    [Pair("1_1")])
{
    /// <summary>The share of the mean variance that is added to the diagonal, so that a dead channel has a logarithm.</summary>
    private const double Ridge = 0.001;

    internal override ChannelUse ChannelUse => ChannelUse.Together;

    public override void Compute(WindowLoader channels, BatchColumns columns)
    {
        // Channels of one rate may still differ by a sample in a row that is a whole event.
        var (size, length) = (channels.Count, Enumerable.Range(0, channels.Count).Min(channel => channels[channel].Length));
        using Scratch memory = new(size * size * Lanes.Count), centred = new(size * length * Lanes.Count);
        using var logarithm = new MatrixLogarithm(size);
        var matrix = memory.Vectors;
        for (var w = 0; w < channels.Windows; w++)
        {
            Centre(channels, w, length, centred.Vectors);

            // Dividing by the mean variance keeps the entries near 1, and only shifts the diagonal of the logarithm.
            var variance = Covariance(centred.Vectors, size, matrix);
            var inverse = Vector512<double>.One / variance;
            inverse &= Vector512.IsFinite(inverse);
            for (var i = 0; i < matrix.Length; i++)
            {
                matrix[i] = (matrix[i] * inverse) + Vector512.Create(i % (size + 1) == 0 ? Ridge : 0);
            }

            logarithm.Apply(matrix);
            var shift = Lanes.LogOrNaN(inverse);
            for (int i = 0, column = 0; i < size; i++)
            {
                for (var j = i; j < size; j++)
                {
                    columns[column++][w] = i == j ? matrix[(i * size) + j] - shift : matrix[(i * size) + j] * Math.Sqrt(2);
                }
            }
        }
    }

    internal override IReadOnlyList<string> Names(BeatWindow? beats, int channels) =>
        [.. from i in Enumerable.Range(1, channels) from j in Enumerable.Range(i, channels - i + 1) select $"{Name}.{i}_{j}"];

    private protected override Feature? Numbered(string name) =>
        name.Split('_') is [var i, var j] && Number(i) > 0 && Number(i) <= Number(j) ? Pair(name) : null;

    private static Feature Pair(string name) => new(name, $"ln {Feature.SignalUnit}²");

    /// <summary>Writes so many samples of each channel's window in turn, less their mean.</summary>
    private static void Centre(WindowLoader channels, int window, int length, Span<Vector512<double>> centred)
    {
        for (var channel = 0; channel < channels.Count; channel++)
        {
            var windows = channels[channel];
            var mean = windows.Mean(window);
            var samples = windows[window];
            var target = centred.Slice(channel * length, length);
            for (var i = 0; i < target.Length; i++)
            {
                target[i] = samples[i] - mean;
            }
        }
    }

    /// <summary>Fills the matrix, and gives the mean of its diagonal.</summary>
    private static Vector512<double> Covariance(ReadOnlySpan<Vector512<double>> centred, int size, Span<Vector512<double>> matrix)
    {
        var (length, trace) = (centred.Length / size, Vector512<double>.Zero);
        for (var i = 0; i < size; i++)
        {
            // Two sums at once, since each waits for its last addition. An odd one out is done twice.
            var x = centred.Slice(i * length, length);
            for (var j = i; j < size; j += 2)
            {
                var k = Math.Min(j + 1, size - 1);
                ReadOnlySpan<Vector512<double>> y = centred.Slice(j * length, length), z = centred.Slice(k * length, length);
                Vector512<double> withY = default, withZ = default;
                for (var at = 0; at < x.Length; at++)
                {
                    (withY, withZ) = (withY + (x[at] * y[at]), withZ + (x[at] * z[at]));
                }

                matrix[(i * size) + j] = matrix[(j * size) + i] = withY / length;
                matrix[(i * size) + k] = matrix[(k * size) + i] = withZ / length;
            }

            trace += matrix[(i * size) + i];
        }

        return trace / size;
    }
}
