using Biosweep.Application.Contributing;

namespace Biosweep.Hub.Site;

/// <summary>How far the last sending has come. It goes on if the page is closed.</summary>
internal sealed class ProgressPage(Contribution site) : SitePage
{
    public Sending? Sending { get; } = site.Sending;
}
