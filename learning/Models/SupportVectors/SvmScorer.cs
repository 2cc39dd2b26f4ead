using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;
using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Models.SupportVectors;

/// <summary>The support vectors of some machines, each measured once against a row for all the machines.</summary>
internal sealed class SvmScorer(Matrix vectors, int[] labels, Machine[] machines) : Scorer
{
    private const int BlockRows = 64;

    private readonly int _classes = machines[0].Biases.Rows;

    /// <summary>Keeps the training rows that any of the machines uses.</summary>
    public static SvmScorer Of(TrainingSet training, Machine[] machines)
    {
        var used = Array.FindAll(Indexes.UpTo(training.Rows.Rows), row => Array.Exists(machines, machine => machine.Uses(row)));
        return new(
            training.Rows.TakeRows(used),
            Indexes.Pick(training.Labels.Span, used),
            Array.ConvertAll(machines, machine => machine with { Coefficients = machine.Coefficients.TakeRows(used) }));
    }

    public static SvmScorer Read(ModelReader reader, int columns, int classes)
    {
        var vectors = reader.ReadMatrix(reader.ReadInt(0, int.MaxValue), columns, Standardiser.Furthest);
        var (labels, gamma) = (reader.ReadInts(vectors.Rows, 0, classes - 1), reader.ReadDoubles(1, 0, Machine.MostGamma)[0]);
        var coefficients = reader.ReadMatrix(vectors.Rows, classes, Machine.MostCost);
        return new(vectors, labels, [new(gamma, coefficients, reader.ReadMatrix(classes, classes, largest: 1e100))]);
    }

    public override Matrix Score(Matrix rows, Workers workers) => ScoreAll(rows, workers)[0];

    /// <summary>Each machine's scores.</summary>
    public Matrix[] ScoreAll(Matrix rows, Workers workers)
    {
        var scores = Array.ConvertAll(machines, _ => new Matrix(rows.Rows, _classes));
        var (all, order) = (Indexes.UpTo(rows.Rows), Machine.InOrderOfGamma(machines));
        var blockCost = BlockRows * (vectors.Rows + 1.0) * (rows.Columns / 8.0 + 2 * machines.Length);
        workers.InBatches((rows.Rows + BlockRows - 1) / BlockRows, blockCost, (firstBlock, endBlock) =>
        {
            var margins = Array.ConvertAll(machines, _ => new Matrix(_classes * (_classes - 1) / 2, BlockRows));
            for (var from = firstBlock * BlockRows; from < Math.Min(endBlock * BlockRows, rows.Rows); from += BlockRows)
            {
                var count = Math.Min(BlockRows, rows.Rows - from);
                SumKernels(new(rows, all.AsSpan(from, count)), order, margins);
                for (var i = 0; i < machines.Length; i++)
                {
                    Vote(margins[i], machines[i].Biases, scores[i], from, count);
                }
            }
        });
        return scores;
    }

    public override void Write(ModelWriter writer)
    {
        writer.Write([vectors.Rows]);
        writer.Write(vectors.Values);
        writer.Write(labels);
        writer.Write([machines[0].Gamma]);
        writer.Write(machines[0].Coefficients.Values);
        writer.Write(machines[0].Biases.Values);
    }

    private static int PairOf(int one, int other) => Math.Max(one, other) * (Math.Max(one, other) - 1) / 2 + Math.Min(one, other);

    // The rows lie across the lanes and the vectors are added in order, so no sum depends on the other machines.
    private void SumKernels(TransposedRows block, int[] order, Matrix[] margins)
    {
        Array.ForEach(margins, own => own.Values.Clear());
        Span<double> distances = stackalloc double[block.PaddedCount], kernel = stackalloc double[block.PaddedCount];
        for (var vector = 0; vector < vectors.Rows; vector++)
        {
            block.SquaredDistances(vectors.Row(vector), distances);
            var gamma = double.NaN;
            foreach (var i in order)
            {
                var coefficients = machines[i].Coefficients.Row(vector);
                for (var other = 0; other < coefficients.Length; other++)
                {
                    if (coefficients[other] == 0 || other == labels[vector])
                    {
                        continue;
                    }

                    if (gamma != machines[i].Gamma)
                    {
                        gamma = machines[i].Gamma;
                        Exponential.Exp2(distances, 0, machines[i].Log2Decay(vectors.Columns), kernel);
                    }

                    var sums = margins[i].Row(PairOf(labels[vector], other))[..kernel.Length];
                    Elementwise.AddScaled(sums, kernel, coefficients[other]);
                }
            }
        }
    }

    // The summed margins are squeezed into ±1/3 of a vote, so they order rows and classes without ever outweighing a vote.
    private void Vote(Matrix margins, Matrix biases, Matrix scores, int from, int count)
    {
        var sums = new double[_classes];
        for (var row = 0; row < count; row++)
        {
            var votes = scores.Row(from + row);
            Array.Clear(sums);
            for (var second = 1; second < _classes; second++)
            {
                for (var first = 0; first < second; first++)
                {
                    var margin = margins[PairOf(first, second), row] + biases[first, second];
                    votes[margin >= 0 ? first : second]++;
                    (sums[first], sums[second]) = (sums[first] + margin, sums[second] - margin);
                }
            }

            for (var label = 0; label < _classes; label++)
            {
                votes[label] = (votes[label] + 0.5 + sums[label] / (3 * (Math.Abs(sums[label]) + 1))) / _classes;
            }
        }
    }
}
