using Biosweep.Application.Drafting;
using Biosweep.Application.Housekeeping;
using Biosweep.Hub.Access;
using Biosweep.Storage;
using Biosweep.Storage.Access;
using Biosweep.Storage.Datasets;
using Biosweep.Studies;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Actions;

/// <summary>The use cases on datasets, for the caller.</summary>
internal sealed class DatasetActions(Caller caller, AuditLog audit)
{
    /// <inheritdoc cref="DatasetLister.ListAsync"/>
    public async Task<IReadOnlyList<ListedDataset>> ListAsync(string? typed, CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Datasets);
        var versions = await NamingAsync(
            Operation.Datasets, [typed], () => DatasetLister.ListAsync(caller.Backend.Store, typed, caller, cancellation));
        if (caller.Person.Role != Role.Contributor)
        {
            return versions;
        }

        var uses = (await audit.ReadAsync(new(), cancellation))
            .Where(entry => entry is { Allowed: true, Action: not ("upload" or "withdraw" or "prune") })
            .SelectMany(entry => entry.Datasets.Select(dataset => (Dataset: dataset, Entry: entry)))
            .Where(use => use.Dataset.Site == caller.Person.Site)
            .ToLookup(use => use.Dataset.Name);
        return [.. versions.Select(version => version with
        {
            UsedBy = [.. uses[version.Name].Where(use => typed is null || use.Dataset.Version == version.Version)
                .GroupBy(use => use.Entry.User, use => use.Entry)
                .Select(own => new DatasetUse(
                    own.Key,
                    own.Where(entry => entry.Action == "run").DistinctBy(entry => entry.Experiment).Count(),
                    own.Max(entry => entry.Time)))],
        })];
    }

    /// <inheritdoc cref="StudyDrafter.DraftAsync"/>
    public async Task<string> DraftAsync(string dataset, string name, CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.View);
        var store = caller.Backend.Store;
        var draft = await NamingAsync(Operation.View, [dataset], () =>
            StudyDrafter.DraftAsync(store, dataset, name, caller, cancellation));
        var versions = await new DatasetRepository(store).FindLatestAsync(Keys.DatasetName(dataset), site: null, cancellation);
        await caller.RecordAsync(caller.Entry(Operation.View) with
        {
            Datasets = [.. versions.Select(one => new AuditedDataset(one.Name, one.History.Site, one.Version))],
            Detail = "to draft a study",
        });
        return draft;
    }

    /// <summary>
    /// Runs a use case that names datasets. It fails by itself for one that the caller cannot see; this records that as a
    /// refusal.
    /// </summary>
    public async Task<T> NamingAsync<T>(Operation operation, IEnumerable<string?> typed, Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (InputException wrong) when (typed.OfType<string>().Select(Keys.DatasetName).OfType<string>()
            .Where(name => !caller.Person.MayUse(name)).ToList() is { Count: > 0 } hidden)
        {
            var entry = caller.Entry(operation) with { Datasets = [.. hidden.Select(name => new AuditedDataset(name))] };
            throw await caller.RefuseAsync(entry, "no grant", StatusCodes.Status404NotFound, wrong.Problems);
        }
    }
}
