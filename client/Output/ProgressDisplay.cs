using System.Diagnostics;
using System.Globalization;
using System.Threading.Channels;
using Spectre.Console;

namespace Biosweep.Client.Output;

/// <summary>
/// Progress on standard error: a bar with the time left on a screen, and a line now and then in a pipe or a log.
/// </summary>
internal sealed class ProgressDisplay : IAsyncDisposable
{
    private static readonly TimeSpan LinePeriod = TimeSpan.FromSeconds(5);

    private readonly Terminal _terminal;
    private readonly Channel<Step>? _steps;
    private readonly Task _drawing = Task.CompletedTask;
    private readonly Lock _gate = new();
    private Step? _first;
    private long _lastLine = Stopwatch.GetTimestamp();

    public ProgressDisplay(Terminal terminal)
    {
        _terminal = terminal;
        if (terminal.ErrorIsScreen)
        {
            _steps = Channel.CreateBounded<Step>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
            _drawing = Task.Run(() => DrawAsync(_steps.Reader));
        }
    }

    /// <summary>Says that so many of a stage's items are done. Safe to call from any thread.</summary>
    public void Report(string stage, int done, int total)
    {
        lock (_gate)
        {
            var step = new Step(stage, done, total, Stopwatch.GetTimestamp(), "");
            _first = _first?.Stage == stage && _first.Done <= done ? _first : step;
            if (done > _first.Done && done < total)
            {
                var left = Stopwatch.GetElapsedTime(_first.Time) * (total - done) / (done - _first.Done);
                var clock = string.Create(CultureInfo.InvariantCulture, $"{(int)left.TotalMinutes}:{left.Seconds:00} left");
                step = step with { Left = clock };
            }

            if (_steps?.Writer.TryWrite(step) is null && Stopwatch.GetElapsedTime(_lastLine) > LinePeriod)
            {
                _lastLine = step.Time;
                _terminal.Note($"{step.Title} {step.Left}".TrimEnd());
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        _steps?.Writer.Complete();
        await _drawing;
    }

    private Task DrawAsync(ChannelReader<Step> steps) => _terminal.ErrorScreen.Progress()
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
        public string Title => Total == 0 ? Stage : string.Create(CultureInfo.InvariantCulture, $"{Stage}: {Done} of {Total}");
    }
}
