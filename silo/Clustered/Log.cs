using System.Net;
using Microsoft.Extensions.Logging;

namespace Biosweep.Silo.Clustered;

/// <summary>Every log message of a cluster's node.</summary>
internal static partial class Log
{
    [LoggerMessage(
        LogLevel.Information,
        "The silo is ready at {Address}: port {Port}, gateway {GatewayPort}, health {HealthPort}, {Slots} slots.")]
    public static partial void SiloReady(
        this ILogger logger, IPAddress address, int port, int gatewayPort, int healthPort, int slots);

    [LoggerMessage(LogLevel.Information, "The silo takes no more work, and is finishing what it has.")]
    public static partial void SiloDraining(this ILogger logger);

    [LoggerMessage(LogLevel.Information, "The silo has left the cluster.")]
    public static partial void SiloLeft(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "The membership has lost its contents. The silo joins again, and no experiment is lost.")]
    public static partial void MembershipLost(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "The unfinished experiments could not be woken yet ({Fault}).")]
    public static partial void WakingFailed(this ILogger logger, string fault);
}
