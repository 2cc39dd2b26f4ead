using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using Biosweep.Learning;
using Biosweep.Learning.Models;

namespace Biosweep.Benchmarks.Models;

/// <summary>The distance models, against only measuring every distance with the library's vectors.</summary>
public class NeighbourBenchmarks
{
    private TrainingSet _training = null!;
    private Matrix _test = null!;

    [Params(12, 128)]
    public int Columns { get; set; }

    [GlobalSetup]
    public void Setup() => (_training, _test) = (Clouds.Make(20_000, Columns, seed: 1), Clouds.Make(2000, Columns, seed: 2).Rows);

    [Benchmark(Baseline = true)]
    public double EveryDistance()
    {
        var least = double.PositiveInfinity;
        for (var query = 0; query < _test.Rows; query++)
        {
            for (var row = 0; row < _training.Rows.Rows; row++)
            {
                least = Math.Min(least, TensorPrimitives.Distance<double>(_test.Row(query), _training.Rows.Row(row)));
            }
        }

        return least;
    }

    [Benchmark]
    public Matrix Knn() => Score("knn");

    [Benchmark]
    public Matrix Pnn() => Score("pnn");

    private Matrix Score(string model) => ModelCatalogue.Find(model)!.Fit(_training, new([]), new()).Score(_test);
}
