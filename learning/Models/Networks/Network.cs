using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Networks;

/// <summary>A hidden ReLU layer if there is one, and softmax. With no such layer it is logistic.</summary>
internal sealed class Network(Layer? hidden, Layer output) : Scorer
{
    public const int MostHidden = 1000;

    public static Network Read(ModelReader reader, int columns, int classes)
    {
        var units = reader.ReadInt(0, MostHidden);
        var hidden = units > 0 ? Layer.Read(reader, columns, units) : null;
        return new(hidden, Layer.Read(reader, hidden?.Outputs ?? columns, classes));
    }

    public override Matrix Score(Matrix rows, Workers workers)
    {
        var scores = new Matrix(rows.Rows, output.Outputs);
        var cost = 50.0 + (hidden ?? output).Weights.Values.Length;
        workers.InBatches(rows.Rows, cost, (from, to) => Score(rows, from, to, scores));
        return scores;
    }

    public override void Write(ModelWriter writer)
    {
        writer.Write([hidden?.Outputs ?? 0]);
        writer.Write(hidden is null ? [] : hidden.Weights.Values);
        writer.Write(output.Weights.Values);
    }

    private void Score(Matrix rows, int from, int to, Matrix scores)
    {
        var units = new double[hidden?.Outputs ?? 0];
        for (var row = from; row < to; row++)
        {
            hidden?.Apply(rows.Row(row), units);
            foreach (ref var unit in units.AsSpan())
            {
                unit = Math.Max(unit, 0);
            }

            output.Apply(hidden is null ? rows.Row(row) : units, scores.Row(row));
            Exponential.Softmax(scores.Row(row));
        }
    }
}
