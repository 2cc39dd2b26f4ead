using Biosweep.Grains;
using Biosweep.Grains.Experiments;
using Biosweep.Grains.Jobs;
using Biosweep.Grains.Recordings;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Storage;

namespace Biosweep.Silo;

/// <summary>What the grains need, which is the same in an embedded silo and in a cluster.</summary>
internal static class GrainHosting
{
    public static ISiloBuilder AddGrains(this ISiloBuilder silo, IStore store, int slots)
    {
        Telemetry.StartAtZero();
        silo.Services
            .AddSingleton(store)
            .AddSingleton(TimeProvider.System)
            .AddSingleton(_ => new ComputeSlots(slots))
            .AddSingleton(_ => new MemoryBudget(MemoryBudget.BytesFor(slots)))
            .AddSingleton<JobRegistry>()
            .AddSingleton<FeatureCache>()
            .AddSingleton<WorkerPool>()
            .AddKeyedSingleton<IGrainStorage>(ExperimentStateStorage.Name, new ExperimentStateStorage(store))
            .AddMessages()

            // The default of a million is allocated at start, and a recording's grain is seldom called twice.
            .Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 2048)
            .AddPlacementDirector<SiloPlacement, SiloPlacementDirector>();
        return silo;
    }

    /// <summary>Lets records that have no Orleans attributes cross grain calls as JSON.</summary>
    public static IServiceCollection AddMessages(this IServiceCollection services) =>
        services.AddSerializer(serializer => serializer.AddJsonSerializer(
            type => type == typeof(RowRequest) || type == typeof(MethodVersions), ExperimentJson.Default.Options));
}
