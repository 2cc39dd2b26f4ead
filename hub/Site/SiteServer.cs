using Biosweep.Application.Contributing;
using Biosweep.Hub.Hosting;
using Biosweep.Hub.Shell;
using Microsoft.Extensions.DependencyInjection;

namespace Biosweep.Hub.Site;

/// <summary>
/// The contributor's pages, which a site's agent serves on loopback so that no original file leaves its machine.
/// </summary>
internal static class SiteServer
{
    /// <summary>Gives the server, and the link that signs in to it.</summary>
    public static async Task<(WebServer Server, string Link)> StartAsync(
        Contribution site, int? port, CancellationToken cancellation)
    {
        Link[] menu = [new("Files", "/"), new("Send", "/send"), new("Sent data", "/sent")];
        var pages = new PrivateServer(
            new() { Port = port }, nameof(Site), new($"{site.Agent.Dataset} at {site.Agent.Site}", menu));
        var server = await pages.StartAsync(
            services => services.AddSingleton(site).AddSingleton(new FolderBrowser(site.Agent.Settings.Folder)), cancellation);
        return (server, $"{server.Url}sign-in?token={pages.LocalToken}");
    }
}
