using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Biosweep.Signals.Features.Emg;
using Biosweep.Signals.Numerics;
using Biosweep.Signals.Simulation;
using Biosweep.Tests.Signals.Features;

namespace Biosweep.Benchmarks.Signals;

/// <summary>Each feature kernel on a minute of synthetic surface EMG, against its plain version.</summary>
[MemoryDiagnoser, CategoriesColumn, GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class FeatureBenchmarks
{
    private const double Rate = 1000;
    private const int BeatWidth = 128;

    private readonly double[] _signal = EmgSimulator.Simulate(MuscleProfile.Healthy, Rate, 60, seed: 1);
    private readonly int[] _scales = [.. Enumerable.Range(0, 21).Select(step => ScaleEntropy.Scale(Rate, step))];
    private readonly int[] _rows = [.. Enumerable.Range(0, 450)];

    [Benchmark(Baseline = true), BenchmarkCategory("difference plot")]
    public double PlainDifferencePlot() => PlainFeatures.Sodp(_signal)[^1];

    [Benchmark, BenchmarkCategory("difference plot")]
    public double BitPlanes()
    {
        using var plot = new DifferencePlot(_signal);
        return plot.CentroidDistances;
    }

    [Benchmark(Baseline = true), BenchmarkCategory("spectral entropy")]
    public double PlainSpectrogram() => PlainFeatures.Spectrogram(_signal).Average(PlainFeatures.Entropy);

    [Benchmark, BenchmarkCategory("spectral entropy")]
    public double FrameToALane() => Series.Mean(new Spectrogram(_signal, Rate).Entropies);

    [Benchmark(Baseline = true), BenchmarkCategory("entropy over scales")]
    public double[] PlainBlockMeans() => PlainFeatures.ScaleEntropies(_signal, _scales);

    [Benchmark, BenchmarkCategory("entropy over scales")]
    public double[] PrefixSums() => ScaleEntropy.Of(_signal, Rate).Entropies;

    [Benchmark(Baseline = true), BenchmarkCategory("half-waves")]
    public int PlainHalfWaves() => PlainFeatures.HalfWaves(_signal, Rate).Peaks.Length;

    [Benchmark, BenchmarkCategory("half-waves")]
    public int SignWords()
    {
        using var waves = new HalfWaves(_signal, Rate);
        return waves.Peaks.Length;
    }

    [Benchmark(Baseline = true), BenchmarkCategory("typical beat")]
    public double[] Quickselect() => PlainFeatures.ColumnMedians(_signal, BeatWidth, _rows);

    [Benchmark, BenchmarkCategory("typical beat")]
    public double[] Bisection() =>
        ColumnMedians.Of(_rows, BeatWidth, (row, values) => _signal.AsSpan(row * BeatWidth, BeatWidth).CopyTo(values));

    [Benchmark(Baseline = true), BenchmarkCategory("running median")]
    public double[] PlainRunningMedian() => PlainFeatures.RunningMedian(_signal, 16);

    [Benchmark, BenchmarkCategory("running median")]
    public double[] SlidingWindow() => Median.Running(_signal, 16);
}
