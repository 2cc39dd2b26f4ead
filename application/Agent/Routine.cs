using Biosweep.Studies;

namespace Biosweep.Application.Agent;

/// <summary>Repeats a step for ever, through outages and wrong input, telling of each fault once.</summary>
internal sealed class Routine(TimeSpan period, IProgress<ProgressUpdate> progress, TimeProvider time)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    /// <summary>Ends only by being cancelled.</summary>
    public async Task RunAsync(Func<CancellationToken, Task> step, CancellationToken cancellation)
    {
        var (told, pause) = ("", period);
        while (true)
        {
            try
            {
                await Task.Run(() => step(cancellation), cancellation);
                (told, pause) = ("", period);
            }
            catch (Exception fault) when (!cancellation.IsCancellationRequested)
            {
                if (fault.Message != told)
                {
                    var cause = MachineFault.IsBehind(fault) ? MachineFault.Describe(fault) : fault.Message;
                    progress.Warn($"{cause} The agent keeps trying.");
                }

                (told, pause) = (fault.Message, TimeSpan.FromTicks(Math.Min(pause.Ticks * 3 / 2, LongestPause.Ticks)));
            }

            await Task.Delay(pause, time, cancellation);
        }
    }
}
