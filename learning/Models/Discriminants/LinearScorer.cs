using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Discriminants;

/// <summary>The softmax of a linear function for each class, a block of rows at a time.</summary>
/// <param name="weights">A row for each class: a weight for each column, then a bias.</param>
internal sealed class LinearScorer(Matrix weights) : Scorer
{
    private const int BlockRows = 64;

    /// <summary>Such weights cannot overflow on standardised rows.</summary>
    private const double LargestWeight = 1e100;

    public static LinearScorer Read(ModelReader reader, int columns, int classes) =>
        new(reader.ReadMatrix(classes, columns + 1, LargestWeight));

    public override Matrix Score(Matrix rows, Workers workers)
    {
        var byColumn = new Matrix(weights.Columns, MatrixProduct.Padded(weights.Rows));
        for (var label = 0; label < weights.Rows; label++)
        {
            for (var column = 0; column < weights.Columns; column++)
            {
                byColumn.Row(column)[label] = weights[label, column];
            }
        }

        var scores = new Matrix(rows.Rows, weights.Rows);
        workers.InBatches(rows.Rows, 30 + byColumn.Values.Length / 8.0, (from, to) =>
        {
            var block = new Matrix(BlockRows, byColumn.Columns);
            for (; from < to; from += BlockRows)
            {
                var count = Math.Min(BlockRows, to - from);
                block.Values.Clear();
                MatrixProduct.Add(rows, from, count, byColumn, block);
                Softmax(block, byColumn.Row(rows.Columns), scores.Values.Slice(from * scores.Columns, count * scores.Columns));
            }
        });
        return scores;
    }

    public override void Write(ModelWriter writer) => writer.Write(weights.Values);

    // One call takes the powers of the whole block, since a row has too few classes to fill the vectors.
    private void Softmax(Matrix sums, ReadOnlySpan<double> biases, Span<double> scores)
    {
        var classes = weights.Rows;
        for (var row = 0; row < scores.Length / classes; row++)
        {
            Span<double> from = sums.Row(row), to = scores.Slice(row * classes, classes);
            var top = double.NegativeInfinity;
            for (var label = 0; label < to.Length; label++)
            {
                top = double.MaxNative(top, to[label] = from[label] + biases[label]);
            }

            foreach (ref var score in to)
            {
                score -= top;
            }
        }

        Exponential.Exp2(scores, 0, Exponential.Log2E, scores);
        for (var first = 0; first < scores.Length; first += classes)
        {
            RowMath.Divide(scores.Slice(first, classes), RowMath.Sum(scores.Slice(first, classes)));
        }
    }
}
