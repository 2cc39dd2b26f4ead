using Biosweep.Hub.Access;
using Biosweep.Storage.Access;

namespace Biosweep.Hub.Actions;

/// <summary>Records looking at a thing once in ten minutes, however often it is sorted, paged, panned or zoomed.</summary>
internal sealed class Looks(Caller caller, ReadCache cache)
{
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(10);

    public Task RecordAsync(AuditEntry entry) => cache.GetAsync(
        (entry.User, entry.Action, entry.Experiment, string.Join(' ', entry.Datasets), entry.Detail,
            entry.Time.Ticks / Period.Ticks),
        async () =>
        {
            await caller.RecordAsync(entry);
            return entry;
        },
        _ => 0);
}
