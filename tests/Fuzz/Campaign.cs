using System.Diagnostics;
using Biosweep.Tests.Signals.Formats.Specimens;

namespace Biosweep.Tests.Fuzz;

/// <summary>
/// Feeds one parser damaged files. A finding is any outcome but a sound recording or a refusal, or one that takes too much
/// time or memory. Its files are kept; after a crash or a hang they are in the folder <c>current</c>.
/// </summary>
internal sealed class Campaign(string parser, List<Specimen> corpus)
{
    private const long MostBytes = 200 << 20;
    private const int MostSpecimens = 500;

    // Processor time, so that a busy machine makes no findings.
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(2), Hung = TimeSpan.FromSeconds(20);

    private readonly string _folder = Directory.CreateTempSubdirectory($"fuzz-{parser}-").FullName;
    private readonly HashSet<string> _findings = [], _behaviours = [];
    private long _startedTicks;

    private static TimeSpan Now => Environment.CpuUsage.UserTime;

    /// <summary>Gives whether nothing was found.</summary>
    public bool Run(TimeSpan duration)
    {
        var seed = Random.Shared.Next();
        var mutator = new Mutator(seed);
        var current = Directory.CreateDirectory(Path.Combine(_folder, "current")).FullName;
        Console.WriteLine($"{parser}: seed {seed}, working in {_folder}");
        using var watchdog = new Timer(_ => StopIfHung(), null, 1000, 1000);
        var (runs, read) = (0, 0);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < duration; runs++)
        {
            read += Execute(mutator.Mutate(mutator.Pick(corpus)), current) ? 1 : 0;
        }

        Console.WriteLine($"{parser}: {runs} executions, {read} read as recordings, {_findings.Count} findings");
        Directory.Delete(_findings.Count == 0 ? _folder : current, recursive: true);
        return _findings.Count == 0;
    }

    private bool Execute(Specimen specimen, string folder)
    {
        var (started, allocated) = (Now, GC.GetAllocatedBytesForCurrentThread());
        Volatile.Write(ref _startedTicks, started.Ticks);
        string? behaviour = null;
        try
        {
            // A file that is read in a new way is a good start for further damage.
            behaviour = specimen.Try(folder) is { } recording
                ? $"{recording.Channels.Count} {string.Concat(string.Concat(recording.Warnings).Where(char.IsLetter))}"
                : null;
            if (behaviour is not null && corpus.Count < MostSpecimens && _behaviours.Add(behaviour))
            {
                corpus.Add(specimen);
            }
        }
        catch (Exception error)
        {
            var place = error.StackTrace?.Split('\n')
                .FirstOrDefault(line => line.Contains("Biosweep.Signals.", StringComparison.Ordinal));
            Keep(specimen, $"{error.GetType().Name} {place?.Trim() ?? error.Message}", error.ToString());
        }

        if (Now - started > Slow)
        {
            Keep(specimen, "slow", $"{Now - started}");
        }

        if (GC.GetAllocatedBytesForCurrentThread() - allocated is > MostBytes and var bytes)
        {
            Keep(specimen, $"over {1 << int.Log2((int)(bytes >> 20))} MB", $"{bytes} bytes");
        }

        return behaviour is not null;
    }

    private void Keep(Specimen specimen, string kind, string details)
    {
        if (_findings.Add(kind))
        {
            var folder = Directory.CreateDirectory(Path.Combine(_folder, $"{_findings.Count}")).FullName;
            File.WriteAllText(Path.Combine(folder, "finding.txt"), details);
            Console.WriteLine($"{specimen.WriteTo(folder)}: {kind}");
        }
    }

    private void StopIfHung()
    {
        if (Now.Ticks - Volatile.Read(ref _startedTicks) > Hung.Ticks)
        {
            Console.WriteLine($"{parser}: hangs on the files in {Path.Combine(_folder, "current")}");
            Environment.Exit(1);
        }
    }
}
