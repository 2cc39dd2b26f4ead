using Biosweep.Silo.Clustered;
using Biosweep.Studies.Experiments;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Biosweep.Tests.Grains.Experiments;

public sealed class WatchdogTests : Lab
{
    [Fact]
    public async Task Unfinished_experiments_are_woken_at_the_start_and_then_every_period()
    {
        var (time, recordings) = (new FakeTimeProvider(), await RecordAsync());
        using var watchdog = ActivatorUtilities.CreateInstance<Watchdog>(Services, time);

        await LeaveUnfinishedAsync(() => watchdog.StartAsync(Token));
        await LeaveUnfinishedAsync(() => Task.Run(() => time.Advance(Watchdog.Period), Token));

        async Task LeaveUnfinishedAsync(Func<Task> wake)
        {
            var id = await SubmitAsync(TwoModels, recordings);
            await Experiments.MarkUnfinishedAsync(id, Token);
            await wake();
            await Processes.UntilAsync("it ends", async () => (await Experiments.ListUnfinishedAsync(Token)).Count == 0);
            Assert.Equal(Phase.Done, (await Experiments.ReadStateAsync(id, Token)).Phase);
        }
    }
}
