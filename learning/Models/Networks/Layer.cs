using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Networks;

/// <summary>Weighted sums of a row's values.</summary>
/// <param name="Weights">A row for each output: a weight for each input, then a bias.</param>
internal sealed record Layer(Matrix Weights)
{
    /// <summary>Two layers of such weights cannot overflow on standardised rows.</summary>
    public const double LargestWeight = 1e100;

    public int Outputs => Weights.Rows;

    public static Layer Read(ModelReader reader, int inputs, int outputs) =>
        new(reader.ReadMatrix(outputs, inputs + 1, LargestWeight));

    public void Apply(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        for (var i = 0; i < outputs.Length; i++)
        {
            var weights = Weights.Row(i);
            outputs[i] = RowMath.Dot(inputs, weights) + weights[^1];
        }
    }
}
