namespace Biosweep.Silo.Clustered;

/// <summary>The last resort: a reminder wakes the unfinished experiments every minute, whatever else was missed.</summary>
[Alias("watchdog")]
internal interface IWatchdogGrain : IGrainWithIntegerKey
{
    [Alias("arm")]
    Task Arm();
}

/// <inheritdoc cref="IWatchdogGrain"/>
[GrainType("watchdog")]
internal sealed class WatchdogGrain(Waker waker) : Grain, IWatchdogGrain, IRemindable
{
    private const string Reminder = "wake";
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    public async Task Arm() =>
        _ = await this.GetReminder(Reminder) ?? await this.RegisterOrUpdateReminder(Reminder, Period, Period);

    public Task ReceiveReminder(string reminderName, TickStatus status) => waker.WakeAllAsync(CancellationToken.None);
}
