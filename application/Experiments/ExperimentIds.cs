using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Experiments;

/// <summary>Finds experiments by id, by a unique start of one, or as <c>last</c>.</summary>
internal static class ExperimentIds
{
    public static async Task<string> ResolveAsync(Backend backend, string typed, CancellationToken cancellation)
    {
        var matches = typed == "last"
            ? await LastAsync(backend, cancellation)
            : (await backend.Experiments.ListAsync(cancellation))
                .Where(id => id.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
                .ToList();
        return matches.Count switch
        {
            1 => matches[0],
            0 when typed == "last" =>
                throw new InputException("", "No experiment has been run here. Start one with `biosweep run`."),
            0 => throw new InputException(
                "", $"There is no experiment {typed} here. `biosweep status{backend.Flags}` lists them."),
            _ => throw new InputException(
                "", $"{typed} could be any of {string.Join(", ", matches.Take(5))}. Give more of the id."),
        };
    }

    /// <summary>
    /// Every experiment, the oldest first. One whose state is damaged is shown as failed, so that it hides no other.
    /// </summary>
    public static async Task<IReadOnlyList<ListedExperiment>> ListAsync(Backend backend, CancellationToken cancellation)
    {
        var all = await Concurrently.MapAsync(
            await backend.Experiments.ListAsync(cancellation),
            StoreExtensions.Concurrency,
            id => ReadAsync(backend, id, cancellation),
            cancellation);
        return [.. all.OrderBy(listed => listed.State.Submitted)];
    }

    public static async Task<ListedExperiment> ReadAsync(Backend backend, string id, CancellationToken cancellation)
    {
        try
        {
            // Looked at before the state: a command saves its last state before it lets go.
            var abandoned = backend.IsAbandoned(id);
            var state = await backend.Experiments.ReadStateAsync(id, cancellation);
            return new(id, state, abandoned && state.Phase.IsUnderway);
        }
        catch (DamagedBlobException damage)
        {
            var problem = new Problem("", $"{damage.Message} `biosweep resume {id}` makes it again.");
            return new(id, new() { Phase = Phase.Failed, Problems = [problem] }, IsInterrupted: false);
        }
    }

    private static async Task<List<string>> LastAsync(Backend backend, CancellationToken cancellation)
    {
        foreach (var listed in (await ListAsync(backend, cancellation)).Reverse())
        {
            if (await backend.IsOwnAsync(listed.Id))
            {
                return [listed.Id];
            }
        }

        return [];
    }
}
