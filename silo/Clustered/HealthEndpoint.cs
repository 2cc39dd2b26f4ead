using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Biosweep.Silo.Clustered;

/// <summary>Answers <c>/alive</c> while the process runs, and <c>/health</c> while the silo takes work.</summary>
internal static class HealthEndpoint
{
    /// <param name="port">Where to listen.</param>
    /// <param name="problem">Why the silo takes no work now, or null if it does.</param>
    public static async Task<IAsyncDisposable> StartAsync(BoundPort port, Func<string?> problem)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(port.EndPoint));
        builder.Services
            .AddSingleton<IHostLifetime, CommandHost.Lifetime>()
            .AddSingleton(BoundPort.Listeners(port))
            .AddHealthChecks()
            .AddCheck("silo", () => problem() is { } reason ? HealthCheckResult.Unhealthy(reason) : HealthCheckResult.Healthy());

        var app = builder.Build();
        app.UseHealthChecks("/alive", new HealthCheckOptions { Predicate = _ => false });
        app.UseHealthChecks("/health", new HealthCheckOptions
        {
            ResponseWriter = (http, report) => http.Response.WriteAsync(report.Entries["silo"].Description ?? $"{report.Status}"),
        });
        await app.StartAsync();
        return app;
    }
}
