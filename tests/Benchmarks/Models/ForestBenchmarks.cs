using BenchmarkDotNet.Attributes;
using Biosweep.Learning;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models;
using Biosweep.Learning.Models.Trees;

namespace Biosweep.Benchmarks.Models;

/// <summary>Growing trees, against the textbook's way of sorting each node's rows.</summary>
public class ForestBenchmarks
{
    private const int Trees = 10;
    private const int Columns = 16;

    private TrainingSet _training = null!;

    [Params(77, 50_000)]
    public int Rows { get; set; }

    [GlobalSetup]
    public void Setup() => _training = Clouds.Make(Rows, Columns, seed: 1);

    [Benchmark(Baseline = true)]
    public int SortingEachNode()
    {
        var (rng, leaves) = (new Rng(1), 0);
        for (var tree = 0; tree < Trees; tree++)
        {
            leaves += Grow([.. Enumerable.Range(0, Rows).Select(_ => rng.Next(Rows))], ref rng);
        }

        return leaves;
    }

    [Benchmark]
    public Classifier RanksAndBounds() => ForestModel.Forest.Fit(_training, new([new("trees", Trees)]), new());

    private static double Impurity(int[] counts)
    {
        double total = counts[0] + counts[1] + counts[2];
        return total - ((double)counts[0] * counts[0] + (double)counts[1] * counts[1] + (double)counts[2] * counts[2]) / total;
    }

    private int Grow(int[] sample, ref Rng rng)
    {
        var labels = _training.Labels.Span;
        var totals = new int[3];
        foreach (var row in sample)
        {
            totals[labels[row]]++;
        }

        var (best, bestColumn, bestValue, columns) = (Impurity(totals), -1, 0.0, Indexes.UpTo(Columns));
        rng.Shuffle(columns);
        foreach (var column in columns.AsSpan(0, best > 0 ? (int)Math.Sqrt(Columns) : 0))
        {
            var values = Array.ConvertAll(sample, row => _training.Rows[row, column]);
            Array.Sort(values, sample);
            int[] left = new int[3], right = [.. totals];
            for (var i = 0; i < sample.Length - 1; i++)
            {
                left[labels[sample[i]]]++;
                right[labels[sample[i]]]--;
                if (values[i] < values[i + 1] && Impurity(left) + Impurity(right) is var cost && cost < best)
                {
                    (best, bestColumn, bestValue) = (cost, column, values[i]);
                }
            }
        }

        return bestColumn < 0 ? 1
            : Grow(Array.FindAll(sample, row => _training.Rows[row, bestColumn] <= bestValue), ref rng)
            + Grow(Array.FindAll(sample, row => _training.Rows[row, bestColumn] > bestValue), ref rng);
    }
}
