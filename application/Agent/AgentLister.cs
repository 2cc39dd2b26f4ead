using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Agent;

internal static class AgentLister
{
    /// <inheritdoc cref="SeenAgent.ListAsync"/>
    public static async Task<IReadOnlyList<ListedAgent>> ListAsync(
        IStore store, TimeProvider time, CancellationToken cancellation)
    {
        var agents = new List<ListedAgent>();
        foreach (var (site, dataset, beat, open) in await SeenAgent.ListAsync(store, cancellation))
        {
            if (await Heartbeat.ReadAsync(store, beat.Key, cancellation) is { } heartbeat)
            {
                var isRecent = time.GetUtcNow() - beat.Written < 3 * Heartbeat.Period;
                agents.Add(new(site, dataset, beat.Written, isRecent, heartbeat.KeepsSignals, heartbeat.Version, open));
            }
        }

        return agents;
    }
}

/// <summary>A site's agent, as the store knows it.</summary>
/// <param name="Site">Its site.</param>
/// <param name="Dataset">The dataset that it keeps up to date.</param>
/// <param name="LastSeen">By the store's clock.</param>
/// <param name="IsRecent">Whether that was within the last few heartbeats.</param>
/// <param name="KeepsSignals">Whether it sends features in place of signals.</param>
/// <param name="Version">Its version of biosweep, as the site states it.</param>
/// <param name="OpenRequests">The requests for features that it has not replied to.</param>
internal sealed record ListedAgent(
    string Site, string Dataset, DateTimeOffset LastSeen, bool IsRecent, bool KeepsSignals, string Version, int OpenRequests);
