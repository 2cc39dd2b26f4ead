using System.Diagnostics;
using System.Globalization;

namespace Biosweep.Benchmarks.Memory;

/// <summary>What one command took, as Linux and GNU time count it.</summary>
internal sealed record Usage(double PeakMegabytes, double Seconds, double ProcessorSeconds, long BytesRead)
{
    public static Usage Of(string folder, params string[] command)
    {
        var (report, before) = (Path.Combine(folder, "usage"), BytesReadSoFar());
        using var process = Process.Start(
            new ProcessStartInfo("/usr/bin/time", ["-f", "%M %e %U %S", "-o", report, .. command])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        var errors = process.StandardError.ReadToEndAsync();
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var figures = process.ExitCode == 0
            ? Array.ConvertAll(File.ReadAllText(report).Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture))
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed: {errors.Result}");
        return new(figures[0] * 1024 / 1e6, figures[1], figures[2] + figures[3], BytesReadSoFar() - before);
    }

    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{PeakMegabytes,6:N0} MB {Seconds,6:F1} s {ProcessorSeconds,6:F1} s of processor {BytesRead / 1e6,8:N1} MB read");

    // A process's count includes the children that it has waited for.
    private static long BytesReadSoFar() =>
        long.Parse(File.ReadLines("/proc/self/io").First().Split(' ')[1], CultureInfo.InvariantCulture);
}
