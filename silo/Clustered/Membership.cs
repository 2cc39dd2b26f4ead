using Orleans.Configuration;

namespace Biosweep.Silo.Clustered;

/// <summary>Where a cluster lists its silos. Nothing else is kept there, so losing it loses no data and no experiment.</summary>
internal abstract class Membership
{
    private const string Name = "biosweep";

    public static void Identify(ClusterOptions options) => (options.ClusterId, options.ServiceId) = (Name, Name);

    /// <summary>Fails with the cause if the list is closed to this process, which Orleans would report as no silo.</summary>
    public abstract Task RequireAsync(CancellationToken cancellation);

    public abstract void AddTo(ISiloBuilder silo);

    public abstract void AddTo(IClientBuilder client);

    /// <summary>Ends when the list is found to have lost what this silo knows of it. Most stores never do.</summary>
    public virtual Task UntilLostAsync(IServiceProvider silo, TimeSpan period, CancellationToken cancellation) =>
        Task.Delay(Timeout.Infinite, cancellation);
}
