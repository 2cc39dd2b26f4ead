using System.Net;

namespace Biosweep.Silo.Clustered;

/// <summary>How one silo of a cluster runs. A port left null is the usual one or, if that is taken, any free one.</summary>
internal sealed record NodeOptions
{
    public const int UsualPort = 11111;
    public const int UsualGatewayPort = 30000;
    public const int UsualHealthPort = 8080;
    public const double UsualProbeSeconds = 1.5;
    public const double UsualRefreshSeconds = 5;

    /// <summary>Where it listens, and where others reach it.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    public int? Port { get; init; }

    public int? GatewayPort { get; init; }

    public int? HealthPort { get; init; }

    public int Slots { get; init; } = Environment.ProcessorCount;

    /// <summary>How often it asks other silos whether they live, and how long it waits for each answer.</summary>
    public TimeSpan ProbePeriod { get; init; } = TimeSpan.FromSeconds(UsualProbeSeconds);

    /// <summary>How often it reads the whole membership, in case it has missed the news of a change.</summary>
    public TimeSpan RefreshPeriod { get; init; } = TimeSpan.FromSeconds(UsualRefreshSeconds);

    /// <summary>
    /// How long jobs under way get to finish when it is told to stop. Kubernetes allows 30 s in all by default.
    /// </summary>
    public static TimeSpan DrainTime { get; } = TimeSpan.FromSeconds(20);
}
