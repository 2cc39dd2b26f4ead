using System.CommandLine;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Client.Platforms.Remote;
using Biosweep.Hub.Api;
using Biosweep.Silo.Observing;
using Biosweep.Storage;
using Biosweep.Storage.Blobs;
using Biosweep.Studies;

namespace Biosweep.Client.Options;

/// <summary>The options that choose a <see cref="Destination"/>: a contributor's URL or token, or a backend and a site.</summary>
internal sealed class DestinationOptions
{
    private readonly Option<string?> _site = new("--site")
    {
        Description = "The site, where no URL, token or site column names it.",
        HelpName = "SITE",
    };
    private readonly UploadUrlOption _to = new();
    private readonly PlatformOptions _platform;

    public DestinationOptions(Command command)
    {
        command.Add(_site);
        command.Add(_to);
        _platform = new(command);
    }

    public async Task<Destination> OpenAsync(ParseResult args, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var site = args.GetValue(_site);
        if (_to.Url(args, _platform) is { } url)
        {
            return site is null || string.Equals(site, url.Site, StringComparison.OrdinalIgnoreCase)
                ? new(new MeteredStore(new BlobStore(url)), url.Site, IsLimited: true)
                : throw new InputException(_site.Name, $"The upload URL belongs to site {url.Site}. Leave --site out.");
        }

        if (_platform.Hub(args) is { } address)
        {
            return await AtHubAsync(new(address, progress), site, cancellation);
        }

        await using var backend = await _platform.Backend.OpenAsync(args, progress, cancellation);
        return new(backend.Store, site, IsLimited: false) { IsShared = backend.IsCluster };
    }

    /// <summary>The hub that the destination lies behind, if it does.</summary>
    public RemotePlatform? Hub(ParseResult args, IProgress<ProgressUpdate> progress) =>
        _to.Url(args, _platform) is null && _platform.Hub(args) is { } address ? new(address, progress) : null;

    private static async Task<Destination> AtHubAsync(HubConnection hub, string? site, CancellationToken cancellation)
    {
        var own = (await hub.GetAsync("me", ApiJson.Default.Person, cancellation)).Site;
        site = site is null || string.Equals(site, own, StringComparison.OrdinalIgnoreCase) ? own : site;

        // The hub refuses now, and records it, rather than after every file has been read.
        var store = new MeteredStore(new HubStore(hub));
        await (site is null ? store.ListContainersAsync(cancellation)
            : (Task)store.ListAsync(Keys.Prunes(Keys.Container(site)), cancellation));
        return new(store, site, IsLimited: true);
    }
}
