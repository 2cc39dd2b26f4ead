using BenchmarkDotNet.Attributes;
using Biosweep.Learning;
using Biosweep.Learning.Models;

namespace Biosweep.Benchmarks.Models;

/// <summary>What sharing work across a grid saves, with the same kernels on both sides.</summary>
public class SharingBenchmarks
{
    private readonly TrainingSet _training = Clouds.Make(77, 25, seed: 1);
    private readonly Matrix _test = Clouds.Make(19, 25, seed: 2).Rows;
    private Model _model = null!;
    private GridPoint[] _grid = [];

    [Params("forest", "knn", "pnn", "mlp", "lda", "svm")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        (string Parameter, double[] Values) swept = Name switch
        {
            "forest" => ("trees", [100, 200, 300, 500]),
            "knn" => ("k", [1, 3, 6, 9]),
            "pnn" => ("spread", [0.1, 0.5, 1, 2]),
            "lda" => ("shrinkage", [0.001, 0.01, 0.1]),
            "svm" => ("c", [0.1, 1, 10, 100]),
            _ => ("epochs", [50, 100, 200]),
        };
        _model = ModelCatalogue.Find(Name)!;
        _grid = Array.ConvertAll(swept.Values, value => new GridPoint([new(swept.Parameter, value)]));
    }

    [Benchmark(Baseline = true)]
    public Matrix[] SeparateFits() => Array.ConvertAll(_grid, point => _model.Fit(_training, point, new()).Score(_test));

    [Benchmark]
    public IReadOnlyList<Prediction> OneSweep() => _model.Sweep(_training, _test, _grid, new());
}
