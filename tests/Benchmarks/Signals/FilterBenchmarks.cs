using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Biosweep.Signals;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Simulation;
using Biosweep.Tests.Signals.Filters;

namespace Biosweep.Benchmarks.Signals;

/// <summary>Each step of preparation on five seconds of synthetic needle EMG, against its plain version.</summary>
[MemoryDiagnoser, CategoriesColumn, GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class FilterBenchmarks
{
    private const double Rate = 32_768;

    private readonly double[] _signal = EmgSimulator.Simulate(MuscleProfile.Healthy, Rate, 5, seed: 1);
    private readonly Band _band = new(10, 4000);

    [Benchmark(Baseline = true), BenchmarkCategory("band-pass")]
    public double PlainRecursion() => PlainFilters.ZeroPhase(Biquad.Butterworth(_band, Rate), _signal)[0];

    [Benchmark, BenchmarkCategory("band-pass")]
    public double BlockRecursion() => Prepare(new() { Band = _band });

    [Benchmark(Baseline = true), BenchmarkCategory("resample")]
    public double PlainConvolution() => PlainFilters.Resample(_signal, 1, 4)[0];

    [Benchmark, BenchmarkCategory("resample")]
    public double PolyphaseStreams() => Prepare(new() { Resample = Rate / 4 });

    private double Prepare(SignalRecipe recipe)
    {
        using var prepared = Preparation.Prepare(new(null, null, Rate, Samples.From(_signal)), recipe);
        return prepared.Longest.Read(0, prepared.Longest.Length).Span[0];
    }
}
