using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Orleans.Serialization.Configuration;

namespace Biosweep.Silo.Embedded;

/// <summary>
/// What Orleans sets up for every silo, and one inside a command does without. It has no switches for these and their types are
/// internal, so they go by name: if a name changes, start-up is slower, and the test that no port is open fails.
/// </summary>
internal static class ClusterOnlyServices
{
    public static void RemoveFrom(IServiceCollection services)
    {
        for (var i = services.Count - 1; i >= 0; i--)
        {
            if (services[i] is { IsKeyedService: false, ImplementationType: { } type } service
                && (OpensAPort(type)
                    || (service.ServiceType == typeof(IConfigureOptions<TypeManifestOptions>) && ServesClusters(type))))
            {
                services.RemoveAt(i);
            }
        }

        // Messages within a silo are copied and never serialised, and indexing a codec parses the name of its type.
        services.PostConfigure<TypeManifestOptions>(manifest =>
        {
            manifest.Serializers.Clear();
            manifest.FieldCodecs.Clear();
        });
    }

    private static bool OpensAPort(Type type) => type.Name is "SiloConnectionListener" or "GatewayConnectionListener";

    // Each assembly's manifest loads every type that it can serialise.
    private static bool ServesClusters(Type manifest) => manifest.Assembly.GetName().Name is "Biosweep.Silo"
        or "Orleans.Clustering.AzureStorage" or "Orleans.Clustering.Redis" or "Orleans.Connections.Security"
        or "Orleans.Persistence.Memory" or "Orleans.Reminders";
}
