using System.Collections.Concurrent;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Hub.Access;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biosweep.Hub.Actions;

/// <summary>
/// Over a workspace the silo lives in the hub, which so has to do what a command would: hold each running experiment's lock,
/// pause it on stopping, and go on with it after a restart. A cluster needs none of this.
/// </summary>
internal sealed partial class ExperimentRunner(Backend backend, ExperimentOrigins origins, ILogger<ExperimentRunner> logger)
    : IHostedService, IDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly ConcurrentDictionary<Task, bool> _following = [];
    private readonly Progress<ProgressUpdate> _unheard = new();

    /// <summary>Takes over an experiment that a request has started, before that request lets go of it.</summary>
    public async Task FollowAsync(string id)
    {
        if (!backend.IsCluster && await backend.TryLockAsync(id) is { } claim)
        {
            var following = FollowAsync(id, claim);
            _following[following] = true;
            _ = following.ContinueWith(ended => _following.TryRemove(ended, out _), TaskScheduler.Default);
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        backend.Warm();
        foreach (var id in backend.IsCluster ? [] : await backend.Experiments.ListUnfinishedAsync(cancellationToken))
        {
            // One that a command left is that command's user's to resume.
            if ((await origins.OfAsync(id)).Owner is not null)
            {
                await FollowAsync(id);
            }
        }
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_following.Keys).WaitAsync(cancellationToken);
    }

    public void Dispose() => _stopping.Dispose();

    private async Task FollowAsync(string id, IDisposable claim)
    {
        try
        {
            await (await backend.ExperimentAsync(id, _stopping.Token)).Wake();
            await new ExperimentClient(backend, _unheard, id).FollowAsync(_stopping.Token);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            Interrupted(id, fault);
        }
        catch (OperationCanceledException)
        {
            // It was paused, and the next hub goes on with it.
        }
        finally
        {
            claim.Dispose();
        }
    }

    [LoggerMessage(LogLevel.Warning, "Experiment {Experiment} was interrupted, and can be resumed")]
    private partial void Interrupted(string experiment, Exception fault);
}
