using Biosweep.Storage;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Agent;

internal static class AgentLister
{
    /// <summary>Every agent that was ever seen in the containers that the store opens, by site and dataset.</summary>
    public static async Task<IReadOnlyList<ListedAgent>> ListAsync(
        IStore store, TimeProvider time, CancellationToken cancellation)
    {
        var agents = new List<ListedAgent>();
        foreach (var container in (await store.ListContainersAsync(cancellation)).Where(Keys.IsSite))
        {
            var requests = await store.ListAsync(SiteKeys.Requests(container), cancellation);
            foreach (var blob in await store.ListAsync(SiteKeys.Agents(container), cancellation))
            {
                var (site, dataset) = (container[Keys.SitePrefix.Length..], Keys.NameOf(blob.Key));
                if (Keys.IsPlainName(dataset) && await Heartbeat.ReadAsync(store, blob.Key, cancellation) is { } heartbeat)
                {
                    var isRecent = time.GetUtcNow() - blob.Written < 3 * Heartbeat.Period;
                    var open = RequestQueue.In(requests, SiteKeys.Requests(container, dataset)).Count(one => !one.HasReply);
                    agents.Add(new(site, dataset, blob.Written, isRecent, heartbeat.KeepsSignals, heartbeat.Version, open));
                }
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
