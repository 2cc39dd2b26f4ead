using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Sites;

/// <summary>What listing a site's container tells of one of its agents.</summary>
/// <param name="Site">Its site.</param>
/// <param name="Dataset">The dataset that it keeps up to date.</param>
/// <param name="Beat">Its last <see cref="Heartbeat"/>.</param>
/// <param name="OpenRequests">The requests for features that it has not replied to.</param>
internal sealed record SeenAgent(string Site, string Dataset, BlobEntry Beat, int OpenRequests)
{
    /// <summary>Every agent that was ever seen in the containers that the store opens, by site and dataset.</summary>
    public static async Task<List<SeenAgent>> ListAsync(IStore store, CancellationToken cancellation)
    {
        var agents = new List<SeenAgent>();
        foreach (var container in await store.ListSitesAsync(cancellation))
        {
            foreach (var beat in await store.ListAsync(SiteKeys.Agents(container), cancellation))
            {
                var dataset = Keys.NameOf(beat.Key);
                if (Keys.IsPlainName(dataset) && beat.Key == SiteKeys.Agent(container, dataset))
                {
                    var requests = await RequestQueue.ListAsync(store, SiteKeys.Requests(container, dataset), cancellation);
                    agents.Add(new(Keys.SiteOf(container), dataset, beat, requests.Count(request => !request.HasReply)));
                }
            }
        }

        return agents;
    }
}
