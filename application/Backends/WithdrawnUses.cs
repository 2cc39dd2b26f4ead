using System.Collections.Concurrent;
using Biosweep.Storage.Datasets;

namespace Biosweep.Application.Backends;

/// <summary>
/// Remembers which experiments used withdrawn data. Finding out reads a submission, which can be large, and a hub asks at every
/// request.
/// </summary>
internal sealed class WithdrawnUses
{
    // Each set of grants has a stamp of its own, and each upload or withdrawal makes new ones.
    private const int MostStamps = 64;

    private readonly ConcurrentDictionary<string, ConcurrentDictionary<(string, DateTimeOffset), bool>> _byStamp = [];

    /// <summary>An id can come again after a prune, so an experiment is known by its id and when it was submitted.</summary>
    public async Task<bool> GetAsync(WithdrawnData withdrawn, string id, DateTimeOffset submitted, Func<Task<bool>> findOut)
    {
        if (_byStamp.Count > MostStamps)
        {
            _byStamp.Clear();
        }

        var known = _byStamp.GetOrAdd(withdrawn.Stamp, _ => []);
        return known.TryGetValue((id, submitted), out var isUsed) ? isUsed : known[(id, submitted)] = await findOut();
    }
}
