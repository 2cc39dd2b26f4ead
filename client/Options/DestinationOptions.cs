using System.CommandLine;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Silo.Observing;
using Biosweep.Storage.Blobs;
using Biosweep.Studies;

namespace Biosweep.Client.Options;

/// <summary>The options that choose a <see cref="Destination"/>: a contributor's URL, or a backend and a site.</summary>
internal sealed class DestinationOptions
{
    private const string UrlVariable = "BIOSWEEP_UPLOAD_URL";

    private readonly Option<string?> _site = new("--site")
    {
        Description = "The site, where no URL or site column names it.",
        HelpName = "SITE",
    };
    private readonly Option<string?> _to = new("--to")
    {
        Description = $"Your site's upload URL, in quotes. By default {UrlVariable}.",
        HelpName = "URL",
    };
    private readonly BackendOptions _backend;

    public DestinationOptions(Command command)
    {
        command.Add(_site);
        command.Add(_to);
        _backend = new(command);
    }

    public async Task<Destination> OpenAsync(ParseResult args, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var site = args.GetValue(_site);
        var text = args.GetValue(_to) ?? (_backend.IsGiven(args) ? null : Environment.GetEnvironmentVariable(UrlVariable));
        if (text is null || (text.Length == 0 && args.GetValue(_to) is null))
        {
            await using var backend = await _backend.OpenAsync(args, progress, cancellation);
            return new(backend.Store, site, IsUploadUrl: false) { IsShared = backend.IsCluster };
        }

        var configured = StorageAccount.Parse(Environment.GetEnvironmentVariable(StorageOption.Variable) ?? "");
        var url = UploadUrl.Parse(text, out var fault, configured) ?? throw new InputException(_to.Name, fault);
        return site is null || string.Equals(site, url.Site, StringComparison.OrdinalIgnoreCase)
            ? new(new MeteredStore(new BlobStore(url)), url.Site, IsUploadUrl: true)
            : throw new InputException(_site.Name, $"The upload URL belongs to site {url.Site}. Leave --site out.");
    }
}
