using Biosweep.Application.Agent.Answering;
using Biosweep.Application.Contributing;

namespace Biosweep.Hub.Site;

/// <summary>What the store holds of the site's dataset, and who used it.</summary>
internal sealed class SentPage(Contribution site) : SitePage
{
    public Holdings Holdings { get; private set; } = null!;

    /// <summary>The newest first; null unless the site keeps its signals.</summary>
    public List<LoggedRequest>? Requests { get; private set; }

    public string Policy => site.Agent.State.PolicyPath;

    protected override async Task LoadAsync()
    {
        Holdings = await site.HoldingsAsync(Aborted);
        Requests = site.Agent.Settings.KeepsSignals ? [.. Enumerable.Reverse(site.Agent.State.Log.Read())] : null;
    }
}
