using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Monitoring;

/// <summary>What a backend consists of.</summary>
internal static class SystemSurvey
{
    /// <summary>The silos that the cluster knows, the newest first.</summary>
    public static async Task<IReadOnlyList<ListedSilo>> SilosAsync(Backend backend, CancellationToken cancellation)
    {
        var management = (await backend.GrainsAsync(cancellation)).GetGrain<IManagementGrain>(0);
        return
        [
            .. (await management.GetDetailedHosts(onlyActive: false, cancellation).WaitAsync(cancellation))
                .OrderByDescending(silo => silo.StartTime)
                .Select(silo => new ListedSilo(
                    silo.HostName, $"{silo.SiloAddress.Endpoint}", $"{silo.Status}".ToLowerInvariant(),
                    DateTime.SpecifyKind(silo.StartTime, DateTimeKind.Utc))),
        ];
    }

    /// <summary>The size of each folder of each container, the largest first.</summary>
    public static async Task<IReadOnlyList<StorageUse>> StorageAsync(IStore store, CancellationToken cancellation)
    {
        var used = new List<StorageUse>();
        var containers = await store.ListContainersAsync(cancellation);
        foreach (var container in containers.Where(Keys.IsOurs))
        {
            used.AddRange((await store.ListAsync($"{container}/", cancellation))
                .GroupBy(blob => blob.Key.Split('/') is [_, var folder, _, ..] ? folder : "settings")
                .Select(folder => new StorageUse(container, folder.Key, folder.Count(), folder.Sum(blob => blob.Bytes))));
        }

        return [.. used.OrderByDescending(use => use.Bytes)];
    }
}

internal sealed record ListedSilo(string Host, string Address, string Status, DateTimeOffset Started);

internal sealed record StorageUse(string Container, string Folder, int Files, long Bytes);
