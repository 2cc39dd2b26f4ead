using BenchmarkDotNet.Attributes;
using Biosweep.Signals;
using Biosweep.Signals.Formats;

namespace Biosweep.Benchmarks.Formats;

/// <summary>Half an hour of two leads in format 212, against reading the file whole and unpacking a pair at a time.</summary>
[MemoryDiagnoser]
public class WfdbReading
{
    private const int Frames = 650_000;

    private string _folder = "";

    [GlobalSetup]
    public void Write()
    {
        _folder = Directory.CreateTempSubdirectory("biosweep-").FullName;
        var bytes = new byte[Frames * 3];
        new Random(1).NextBytes(bytes);
        File.WriteAllBytes(Path.Combine(_folder, "r.dat"), bytes);
        File.WriteAllText(Path.Combine(_folder, "r.hea"), "r 2 360\nr.dat 212\nr.dat 212\n");
    }

    [GlobalCleanup]
    public void Delete() => Directory.Delete(_folder, recursive: true);

    [Benchmark(Baseline = true)]
    public short[][] Plain()
    {
        var bytes = File.ReadAllBytes(Path.Combine(_folder, "r.dat"));
        var (first, second) = (new short[Frames], new short[Frames]);
        for (var i = 0; i < Frames; i++)
        {
            first[i] = (short)((bytes[3 * i] | (bytes[(3 * i) + 1] << 8)) << 20 >> 20);
            second[i] = (short)((bytes[(3 * i) + 2] | (bytes[(3 * i) + 1] >> 4 << 8)) << 20 >> 20);
        }

        return [first, second];
    }

    [Benchmark]
    public Recording Reader() => RecordingFile.Read(Path.Combine(_folder, "r.hea"));
}
