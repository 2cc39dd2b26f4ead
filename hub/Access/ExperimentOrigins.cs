using System.Collections.Concurrent;
using Biosweep.Application.Backends;
using Biosweep.Storage.Access;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Hub.Access;

/// <summary>
/// Whose each experiment is, and what it uses. A submission never changes and can be large, so it is read once.
/// </summary>
internal sealed class ExperimentOrigins(Backend backend)
{
    private readonly ConcurrentDictionary<string, ExperimentOrigin> _known = [];

    /// <summary>If its submission cannot be read, an origin that only an operator may see.</summary>
    public async Task<ExperimentOrigin> OfAsync(string id)
    {
        try
        {
            return _known.GetValueOrDefault(id) ?? _known.GetOrAdd(
                id, ExperimentOrigin.Of(await backend.Experiments.ReadSubmissionAsync(id, CancellationToken.None)));
        }
        catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
        {
            return new(Owner: null, [], UsesOnlyDatasets: false);
        }
    }
}

internal sealed record ExperimentOrigin(string? Owner, IReadOnlyList<AuditedDataset> Datasets, bool UsesOnlyDatasets)
{
    public static ExperimentOrigin Of(Submission submission) => new(
        submission.Owner,
        [.. submission.Sources.Where(source => source.Dataset is not null)
            .Select(source => new AuditedDataset(source.Dataset!, source.Site, source.Version))
            .Distinct()],
        submission.Sources.Count > 0 && submission.Sources.All(source => source.Dataset is not null));
}
