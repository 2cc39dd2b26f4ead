using Biosweep.Silo.Observing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Biosweep.Silo;

/// <summary>A host inside a command. It reads no settings file, and leaves Ctrl-C to the command.</summary>
internal static class CommandHost
{
    public static HostApplicationBuilder CreateBuilder()
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, Lifetime>().AddRedactedLogs();
        return builder;
    }

    /// <summary>Listens for no signal.</summary>
    public sealed class Lifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
