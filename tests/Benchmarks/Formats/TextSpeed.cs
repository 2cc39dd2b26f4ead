using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Biosweep.Signals.Formats;

namespace Biosweep.Benchmarks.Formats;

/// <summary>
/// Times the reading of synthetic text files on one core, at a usual size and at ten times that, beside numpy.loadtxt.
/// That rival runs in another process, which is why this is no BenchmarkDotNet class.
/// </summary>
internal static class TextSpeed
{
    private const int UsualBytes = 10_000_000;
    private const int Repeats = 5;

    private const string LoadText = """
        import sys, timeit, numpy
        path, separator, repeats = sys.argv[1:]
        print(min(timeit.repeat(lambda: numpy.loadtxt(path, delimiter=separator, skiprows=1), number=1, repeat=int(repeats))))
        """;

    private static readonly Layout[] Layouts =
    [
        new("time and 8 channels, 6 decimals", ',', Timed: true, Channels: 8, Scale: 0.5, "F6"),
        new("64 channels with exponents", '\t', Timed: false, Channels: 64, Scale: 1e-4, "0.000000e+00"),
        new("4 channels, 17 digits", ',', Timed: false, Channels: 4, Scale: 1, "G17"),
        new("one column of counts", ',', Timed: false, Channels: 1, Scale: 2000, "F0"),
    ];

    /// <summary>Prints the table. Fails if a file is read at under 150 MB/s or three times NumPy's speed.</summary>
    public static int Run(string python)
    {
        var folder = Directory.CreateTempSubdirectory("biosweep-benchmark-");
        try
        {
            Console.WriteLine($"{"File",-32}{"MB",6}{"ms",8}{"MB/s",7}{"Allocated MB",14}{"loadtxt MB/s",14}{"Ratio",7}");
            var path = Path.Combine(folder.FullName, "recording.txt");
            var misses = Layouts.Sum(layout => Measure(layout, UsualBytes, path, python)
                + Measure(layout, 10 * UsualBytes, path, python));
            Console.WriteLine(misses == 0 ? "Every file met both targets." : $"{misses} files missed 150 MB/s or a ratio of 3.");
            return Math.Sign(misses);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static int Measure(Layout layout, int bytes, string path, string python)
    {
        var rows = Write(layout, bytes, path);
        var (seconds, allocated) = (double.MaxValue, 0L);
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            GC.Collect();
            var (before, start) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
            var channels = RecordingFile.Read(path).Channels;
            seconds = Math.Min(seconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            if (channels.Count != layout.Channels || channels.Any(channel => channel.Samples.Length != rows))
            {
                throw new InvalidOperationException($"The file of {layout.Name} was misread.");
            }
        }

        var (megabytes, rival) = (new FileInfo(path).Length / 1e6, TimeNumPy(python, path, layout.Separator));
        Console.WriteLine(layout.Name.PadRight(32) + FormattableString.Invariant(
            $"{megabytes,6:F0}{seconds * 1e3,8:F1}{megabytes / seconds,7:F0}{allocated / 1e6,14:F1}")
            + FormattableString.Invariant($"{megabytes / rival,14:F0}{rival / seconds,7:F1}"));
        return megabytes / seconds >= 150 && rival / seconds >= 3 ? 0 : 1;
    }

    private static int Write(Layout layout, int bytes, string path)
    {
        var random = new Random(1);
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        var channels = Enumerable.Range(1, layout.Channels);
        writer.WriteLine((layout.Timed ? $"time{layout.Separator}" : "")
            + string.Join(layout.Separator, channels.Select(n => $"ch{n}")));
        var rows = 0;
        for (; writer.BaseStream.Position < bytes; rows++)
        {
            var samples = channels.Select(_ => (random.NextDouble() - random.NextDouble()) * layout.Scale);
            var cells = (layout.Timed ? samples.Prepend(rows / 2000.0) : samples)
                .Select(value => value.ToString(layout.Format, CultureInfo.InvariantCulture));
            writer.WriteLine(string.Join(layout.Separator, cells));
        }

        return rows;
    }

    // NaN where there is no Python with NumPy.
    private static double TimeNumPy(string python, string path, char separator)
    {
        try
        {
            string[] arguments = ["-c", LoadText, path, $"{separator}", $"{Repeats}"];
            using var process = Process.Start(new ProcessStartInfo(python, arguments) { RedirectStandardOutput = true })!;
            var output = process.StandardOutput.ReadToEnd();
            return double.TryParse(output, CultureInfo.InvariantCulture, out var seconds) ? seconds : double.NaN;
        }
        catch (Win32Exception)
        {
            return double.NaN;
        }
    }

    private sealed record Layout(string Name, char Separator, bool Timed, int Channels, double Scale, string Format);
}
