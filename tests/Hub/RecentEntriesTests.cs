using Biosweep.Hub.Access;
using Microsoft.Extensions.Time.Testing;

namespace Biosweep.Tests.Hub;

public sealed class RecentEntriesTests
{
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(10);

    private readonly FakeTimeProvider _time = new(new(2030, 1, 1, 23, 59, 59, TimeSpan.Zero));
    private int _written;

    [Fact]
    public async Task The_period_starts_with_the_entry_and_not_on_the_hour()
    {
        var recent = new RecentEntries(_time);
        List<int> counts = [];
        foreach (var seconds in new[] { 0, 2, 597, 1 })
        {
            _time.Advance(TimeSpan.FromSeconds(seconds));
            await recent.RecordAsync("look", Period, WriteAsync);
            counts.Add(_written);
        }

        Assert.Equal([1, 1, 1, 2], counts);
    }

    [Fact]
    public async Task Requests_at_one_time_wait_for_one_entry_and_fail_with_it()
    {
        var (recent, writing) = (new RecentEntries(_time), new TaskCompletionSource());
        Task[] both = [recent.RecordAsync("look", Period, () => writing.Task), recent.RecordAsync("look", Period, WriteAsync)];

        writing.SetException(new IOException("The disk is full."));

        await Assert.AllAsync(both, one => Assert.ThrowsAsync<IOException>(() => one));
        await recent.RecordAsync("look", Period, WriteAsync);
        Assert.Equal(1, _written);
    }

    private Task<int> WriteAsync() => Task.FromResult(++_written);
}
