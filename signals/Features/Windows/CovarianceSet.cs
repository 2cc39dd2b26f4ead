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
        var size = channels.Count;
        using Scratch memory = new(size * size * Lanes.Count), means = new(size * Lanes.Count);
        using var logarithm = new MatrixLogarithm(size);
        var matrix = memory.Vectors;
        for (var w = 0; w < channels.Windows; w++)
        {
            // Dividing by the mean variance keeps the entries near 1, and only shifts the diagonal of the logarithm.
            var variance = Covariance(channels, w, means.Vectors, matrix);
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

    /// <summary>Fills the matrix for a window, and gives the mean of its diagonal.</summary>
    private static Vector512<double> Covariance(
        WindowLoader channels, int window, Span<Vector512<double>> means, Span<Vector512<double>> matrix)
    {
        // Channels of one rate may still differ by a sample in a row that is a whole event.
        var (size, length) = (channels.Count, int.MaxValue);
        for (var i = 0; i < size; i++)
        {
            (means[i], length) = (channels[i].Mean(window), Math.Min(length, channels[i].Length));
        }

        var trace = Vector512<double>.Zero;
        for (var i = 0; i < size; i++)
        {
            var x = channels[i][window][..length];
            for (var j = i; j < size; j++)
            {
                matrix[(i * size) + j] = matrix[(j * size) + i] = MeanProduct(x, means[i], channels[j][window], means[j]);
            }

            trace += matrix[(i * size) + i];
        }

        return trace / size;
    }

    private static Vector512<double> MeanProduct(
        ReadOnlySpan<Vector512<double>> x, Vector512<double> meanX, ReadOnlySpan<Vector512<double>> y, Vector512<double> meanY)
    {
        var sum = Vector512<double>.Zero;
        for (var i = 0; i < x.Length; i++)
        {
            sum += (x[i] - meanX) * (y[i] - meanY);
        }

        return sum / x.Length;
    }
}
