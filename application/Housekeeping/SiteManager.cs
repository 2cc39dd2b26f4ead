using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Storage;
using Biosweep.Storage.Blobs;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Housekeeping;

/// <summary>Gives out, lists and revokes the sites' upload URLs.</summary>
internal sealed class SiteManager(StorageAccount account)
{
    private const int MostDays = 3650;

    private readonly SiteAccess _access = new SiteAccess(account) is { HasKey: true } access
        ? access
        : throw new InputException(
            "", "Upload URLs are signed with the account's key. Use a connection string that has an AccountKey.");

    /// <summary>A new URL, which ends the site's earlier one.</summary>
    public async Task<(Uri Url, DateTimeOffset Expires)> AddAsync(string site, int days, CancellationToken cancellation)
    {
        var expires = !Keys.IsPlainName(site) ? throw new InputException("", $"A site's name must be {Keys.NameRule}.")
            : days is < 1 or > MostDays ? throw new InputException("--days", $"It must be from 1 to {MostDays}.")
            : DateTimeOffset.UtcNow.AddDays(days);
        return (await _access.AddAsync(site, expires, cancellation), expires);
    }

    public async Task<IReadOnlyList<ListedSite>> ListAsync(CancellationToken cancellation) =>
        [.. (await _access.ListAsync(cancellation)).Select(site => new ListedSite(site.Name, site.Expires, site.State))];

    public async Task RevokeAsync(string site, CancellationToken cancellation)
    {
        if (!await _access.RevokeAsync(site, cancellation))
        {
            var names = (await ListAsync(cancellation)).Select(known => known.Name);
            throw new InputException("", $"There is no site {site}. {Spelling.Hint(site, names)}");
        }
    }
}

/// <summary>A site, and when its upload URL ends; null if it has none.</summary>
internal sealed record ListedSite(
    string Name, [property: JsonIgnore] DateTimeOffset? Expiry, [property: JsonIgnore] UrlState UrlState)
{
    public string? Expires => Expiry?.ToString("O", CultureInfo.InvariantCulture);

    public string State => JsonNamingPolicy.SnakeCaseLower.ConvertName(UrlState.ToString());
}
