namespace Biosweep.Hub.Access;

/// <summary>Keeps a repeated action from filling the audit log: it is recorded, and then not again for a period.</summary>
internal sealed class RecentEntries(TimeProvider time)
{
    private static readonly TimeSpan ClearingPeriod = TimeSpan.FromMinutes(1);

    private readonly Dictionary<object, (DateTimeOffset Until, Task Recorded)> _entries = [];
    private DateTimeOffset _cleared;

    /// <summary>Ends when the entry is in the log, whichever request wrote it. One that failed is written again.</summary>
    /// <param name="key">What makes two entries the same. It is compared by value.</param>
    /// <param name="period">How long the entry stands for its repeats.</param>
    /// <param name="record">Writes the entry.</param>
    public Task RecordAsync(object key, TimeSpan period, Func<Task> record)
    {
        var now = time.GetUtcNow();
        lock (_entries)
        {
            ClearEnded(now);
            if (!_entries.TryGetValue(key, out var entry) || entry.Until <= now
                || entry.Recorded is { IsCompleted: true, IsCompletedSuccessfully: false })
            {
                _entries[key] = entry = (now + period, Task.Run(record));
            }

            return entry.Recorded;
        }
    }

    private void ClearEnded(DateTimeOffset now)
    {
        if (now - _cleared < ClearingPeriod)
        {
            return;
        }

        _cleared = now;
        foreach (var (key, _) in _entries.Where(entry => entry.Value.Until <= now))
        {
            _entries.Remove(key);
        }
    }
}
