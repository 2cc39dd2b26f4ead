using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Text;
using static Biosweep.Wording;

namespace Biosweep.Application.Submitting;

/// <summary>
/// Finds the versions of a dataset that a source means: the latest, or those of <c>version</c> or <c>as_of</c>.
/// </summary>
internal sealed class DatasetVersions(Backend backend, DataSource source, Func<string, string> placeOf, List<Problem> problems)
{
    private readonly DatasetRepository _repository = new(backend.Store);
    private readonly string? _name = Keys.DatasetName(source.Dataset!);

    /// <summary>One for each site. What cannot be had is reported.</summary>
    public async Task<List<DatasetVersion>> ReadAsync(CancellationToken cancellation)
    {
        var versions = new List<DatasetVersion>();
        foreach (var stored in await FindAsync(cancellation))
        {
            try
            {
                versions.Add(await _repository.ReadAsync(stored, cancellation));
            }
            catch (DamagedBlobException damage)
            {
                problems.Add(new(placeOf("dataset"), $"{damage.Message} That site has to upload {source.Dataset} again."));
            }
        }

        return versions;
    }

    private async Task<IEnumerable<StoredVersion>> FindAsync(CancellationToken cancellation)
    {
        var all = _name is null ? [] : await _repository.FindAsync(_name, source.Site, cancellation);
        if (all.Count == 0)
        {
            var known = (await _repository.FindLatestAsync(null, source.Site, cancellation)).Select(dataset => dataset.Name);
            var by = source.Site is null ? "" : $" by {source.Site}";
            return Refuse(
                "dataset", $"No dataset named {source.Dataset} has been uploaded{by}. {Spelling.Hint(source.Dataset!, known)}");
        }

        var latest = all.Where(stored => stored == stored.History.Latest).ToList();
        var (key, pins) = source.AsOf is { } id ? ("as_of", await PinsOfAsync(id, cancellation)) : ("version", source.Versions);
        if (pins is null)
        {
            return latest;
        }

        if (pins.TryGetValue("", out var number))
        {
            return latest is [var only]
                ? Pinned(all, key, only.History.Site, only.History.Container, number)
                : Refuse(key, $"{Count(latest.Count, "site")} have {source.Dataset}, and each numbers its own versions. Name the "
                    + $"'site', or write {{ {string.Join(", ", latest.Select(one => $"{one.History.Site}: {one.Version}"))} }}.");
        }

        return [.. pins.OrderBy(pin => Keys.Container(pin.Key), StringComparer.Ordinal)
            .SelectMany(pin => Pinned(all, key, pin.Key, Keys.Container(pin.Key), pin.Value))];
    }

    private StoredVersion[] Pinned(IReadOnlyList<StoredVersion> all, string key, string site, string container, int number)
    {
        var own = all.Where(stored => stored.History.Container == container).ToList();
        return own.Find(stored => stored.Version == number) is { } found ? [found]
            : own.Count == 0
            ? Refuse(key, $"{site} has no dataset {source.Dataset} for this source: it never had, or withdrew it. "
                + Spelling.Hint(site, all.Select(stored => stored.History.Site)))
            : Refuse(key, $"Version {number} of {source.Dataset} at {site} "
                + (number < own[^1].Version ? "is gone, because data in it were withdrawn." : "does not exist.")
                + $" The latest is {own[^1].Version}.");
    }

    private async Task<IReadOnlyDictionary<string, int>> PinsOfAsync(string typed, CancellationToken cancellation)
    {
        try
        {
            var id = await ExperimentIds.ResolveAsync(backend, typed, cancellation);
            var used = (await backend.Experiments.ReadSubmissionAsync(id, cancellation)).Sources
                .Where(one => one.Dataset == _name && Keys.Container(one.Site) == Keys.Container(source.Site ?? one.Site))
                .DistinctBy(one => (one.Site, one.Version))
                .ToList();
            var fault = used.Count == 0 ? $"did not use {source.Dataset}{(source.Site is null ? "" : $" of {source.Site}")}."
                : used.DistinctBy(one => one.Site).Count() < used.Count
                ? $"used several versions of {source.Dataset} at one site. Choose with 'version'."
                : null;
            return fault is null
                ? used.ToDictionary(one => one.Site, one => one.Version!.Value)
                : throw new InputException("", $"Experiment {id} {fault}");
        }
        catch (Exception fault) when (fault is InputException or DamagedBlobException)
        {
            Refuse("as_of", fault.Message);
            return new Dictionary<string, int>();
        }
    }

    private StoredVersion[] Refuse(string key, string message)
    {
        problems.Add(new(placeOf(key), message));
        return [];
    }
}
