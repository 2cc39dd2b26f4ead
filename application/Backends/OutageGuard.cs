using System.Diagnostics;
using System.Globalization;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Application.Backends;

/// <summary>
/// Says what a command is waiting for while a cluster does not answer, and gives up after a time. Other progress passes
/// through it, so that it can hold that back meanwhile.
/// </summary>
internal sealed class OutageGuard(Backend backend, IProgress<ProgressUpdate> progress) : IProgress<ProgressUpdate>
{
    public const string LimitVariable = "BIOSWEEP_OUTAGE_SECONDS";

    private const int DefaultSeconds = 600;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    private volatile bool _isWaiting;

    /// <summary>What to do after giving up.</summary>
    public string Advice { get; init; } = "Nothing in it is lost. Run the command again when it is back.";

    /// <summary>An outage that the work has noticed itself. The storage's needs no telling.</summary>
    public string? Problem { get; set; }

    public void Report(ProgressUpdate value)
    {
        if (!_isWaiting || value is not StageProgress)
        {
            progress.Report(value);
        }
    }

    /// <exception cref="StudyFailedException">An outage lasted too long.</exception>
    public async Task RunAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        if (!backend.IsCluster)
        {
            await work(cancellation);
            return;
        }

        (Problem, _isWaiting) = (null, false);
        using var storage = new StoreMonitor(backend.Store);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (limit, outage, running) = (LimitSeconds(), new Stopwatch(), work(stop.Token));
        while (await Task.WhenAny(running, Task.Delay(Period, CancellationToken.None)) != running)
        {
            var problem = storage.Problem ?? Problem;
            if (problem is not null && !_isWaiting)
            {
                outage.Restart();
                progress.Warn($"{problem} Waiting for it, for up to {limit} s ({LimitVariable}).");
            }

            _isWaiting = problem is not null;
            if (_isWaiting && outage.Elapsed.TotalSeconds >= limit)
            {
                await stop.CancelAsync();
                throw new StudyFailedException($"{problem} Gave up after {limit} s. {Advice}");
            }

            if (_isWaiting)
            {
                progress.Stage($"Waiting. {problem}", 0, 0);
            }
        }

        _isWaiting = false;
        await running;
    }

    public static int LimitSeconds() => Environment.GetEnvironmentVariable(LimitVariable) is not { Length: > 0 } text
        ? DefaultSeconds
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds)
            ? seconds
            : throw new InputException(LimitVariable, "It must be a whole number of seconds.");
}
