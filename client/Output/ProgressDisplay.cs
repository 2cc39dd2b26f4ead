using System.Diagnostics;
using System.Threading.Channels;
using Biosweep.Application;
using Biosweep.Studies.Text;
using Spectre.Console;

namespace Biosweep.Client.Output;

/// <summary>
/// Progress on standard error: a bar with the time left on a screen, and a line now and then in a pipe or a log.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private static readonly TimeSpan LinePeriod = TimeSpan.FromSeconds(5);

    private readonly TextWriter _log;
    private readonly Channel<Step>? _steps;
    private readonly Task _drawing = Task.CompletedTask;
    private Step? _first;
    private long _lastLine = Stopwatch.GetTimestamp();

    public ProgressDisplay(TextWriter log, Func<IAnsiConsole>? screen)
    {
        _log = log;
        if (screen is not null)
        {
            _steps = Channel.CreateBounded<Step>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
            _drawing = Task.Run(() => DrawAsync(screen(), _steps.Reader));
        }
    }

    public void Show(StageProgress progress)
    {
        var (stage, done, total) = progress;
        var step = new Step(Spelling.Printable(stage), done, total, Stopwatch.GetTimestamp(), "");
        _first = _first?.Stage == step.Stage && _first.Done <= done ? _first : step;
        if (done > _first.Done && done < total)
        {
            var left = Stopwatch.GetElapsedTime(_first.Time) * (total - done) / (done - _first.Done);
            step = step with { Left = Sentence.Of($"{(int)left.TotalMinutes}:{left.Seconds:00} left") };
        }

        if (_steps?.Writer.TryWrite(step) is null && Stopwatch.GetElapsedTime(_lastLine) > LinePeriod)
        {
            _lastLine = step.Time;
            _log.WriteLine($"{step.Title} {step.Left}".TrimEnd());
        }
    }

    /// <summary>Returns once the bar is off the screen.</summary>
    public void Dispose()
    {
        _steps?.Writer.Complete();
        _drawing.Wait();
    }

    private static Task DrawAsync(IAnsiConsole screen, ChannelReader<Step> steps) => screen.Progress()
        .AutoClear(true)
        .Columns(
            new SpinnerColumn(),
            new ProgressBarColumn { Width = 30 },
            new TaskDescriptionColumn { Alignment = Justify.Left })
        .StartAsync(async display =>
        {
            var bar = display.AddTask("Starting").IsIndeterminate();
            await foreach (var step in steps.ReadAllAsync())
            {
                bar.Description = Markup.Escape($"{step.Title}  {step.Left}");
                bar.IsIndeterminate = step.Total == 0;

                // A bar that reaches its end stops for good, and the next stage needs it.
                bar.Value = step.Total == 0 ? 0 : 99.9 * step.Done / step.Total;
            }
        });

    private sealed record Step(string Stage, int Done, int Total, long Time, string Left)
    {
        public string Title => Total == 0 ? Stage : Sentence.Of($"{Stage}: {Done} of {Total}");
    }
}
