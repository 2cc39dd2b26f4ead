using Polly;

namespace Biosweep.Storage.Stores;

/// <summary>A rule for repeating work that throws. It stays on the caller's scheduler, so grains may use it.</summary>
/// <param name="Delay">The pause before each repeat.</param>
/// <param name="When">Whether a fault is worth a repeat.</param>
internal sealed record Retry(TimeSpan Delay, Func<Exception, bool> When)
{
    /// <summary>Once a second, for as long as the store cannot be reached.</summary>
    public static Retry WhileUnavailable { get; } = new(TimeSpan.FromSeconds(1), fault => fault is StoreUnavailableException);

    /// <summary>The most repeats after the first attempt.</summary>
    public int Repeats { get; init; } = int.MaxValue;

    /// <summary>Whether the second pause is twice the delay, the third three times, and so on.</summary>
    public bool BacksOff { get; init; }

    /// <summary>Is given each fault that leads to a repeat.</summary>
    public Action<Exception>? OnRetry { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public async Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        // The first attempt goes without Polly, so that a command in which nothing fails does not load it.
        try
        {
            return await work();
        }
        catch (Exception fault) when (When(fault))
        {
            return await RepeatAsync(fault, work, cancellation);
        }
    }

    public Task RunAsync(Func<Task> work, CancellationToken cancellation) => RunAsync(
        async () =>
        {
            await work();
            return true;
        },
        cancellation);

    private async Task<T> RepeatAsync<T>(Exception first, Func<Task<T>> work, CancellationToken cancellation)
    {
        var pipeline = new ResiliencePipelineBuilder { TimeProvider = Time }.AddRetry(new()
        {
            Delay = Delay,
            MaxRetryAttempts = Repeats,
            BackoffType = BacksOff ? DelayBackoffType.Linear : DelayBackoffType.Constant,
            ShouldHandle = attempt => new(attempt.Outcome.Exception is { } fault && When(fault)),
            OnRetry = attempt =>
            {
                OnRetry?.Invoke(attempt.Outcome.Exception!);
                return default;
            },
        }).Build();
        var attempts = 0;
        return await pipeline.ExecuteAsync(
            _ => attempts++ == 0 ? ValueTask.FromException<T>(first) : new(work()),
            ResilienceContextPool.Shared.Get(continueOnCapturedContext: true, cancellation));
    }
}
