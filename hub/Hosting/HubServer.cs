using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Submitting;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Api;
using Biosweep.Hub.Pages;
using Biosweep.Hub.Shell;
using Biosweep.Silo.Observing;
using Biosweep.Storage.Access;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Biosweep.Hub.Hosting;

/// <summary>The hub over a backend. It keeps nothing of its own, so several can serve one cluster.</summary>
internal sealed record HubServer(Backend Backend, Listening Listening)
{
    private const int LeastThreads = 64;

    public HubLimits Limits { get; init; } = new();

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>On a laptop, the folder below which its user may choose files.</summary>
    public string Folder { get; init; } = Environment.CurrentDirectory;

    /// <summary>On a laptop, the token that makes whoever started it its operator.</summary>
    public string? LocalToken { get; } = !Backend.IsCluster && Listening.IsPrivate ? Token.New() : null;

    public async Task<WebServer> StartAsync(CancellationToken cancellation)
    {
        // Wrong options are refused before anything is written to the store.
        _ = Listening.AllowedHosts();

        // A workspace's files are read and flushed on the request's own thread, and other requests must not queue behind that.
        ThreadPool.GetMinThreads(out var threads, out var ports);
        ThreadPool.SetMinThreads(Math.Max(threads, LeastThreads), ports);
        await ((Backend as Cluster)?.CheckServerAsync(cancellation) ?? Task.CompletedTask);
        await StoredFormat.ClaimAsync(Backend.Store, cancellation);
        return await WebServer.StartAsync(Listening, AddServices, AddRoutes, cancellation);
    }

    private static void AddRoutes(WebApplication app)
    {
        app.Services.GetRequiredService<AlertGauges>();
        app.UseAuthentication().UseRateLimiter().UseAuthorization();
        app.MapHealthChecks("/alive", new() { Predicate = _ => false }).AllowAnonymous();
        app.MapHealthChecks("/health").AllowAnonymous();
        app.MapApi();
        app.MapPages();
    }

    private void AddServices(IServiceCollection services)
    {
        services
            .AddSingleton(Backend)
            .AddSingleton(Limits)
            .AddSingleton(Time)
            .AddSingleton(new AuditLog(Backend.Store))
            .AddSingleton(new TokenChecker(Backend, Time, LocalToken))
            .AddSingleton(_ => new StoreMonitor(Backend.Store))
            .AddSingleton(hub => new AlertGauges(Backend.Store, hub.GetRequiredService<StoreMonitor>(), CertificateEnds(), Time))
            .AddSingleton<ExperimentOrigins>()
            .AddSingleton<RecentEntries>()
            .AddSingleton<Turns>()
            .AddSingleton<ExperimentRunner>()
            .AddHostedService(hub => hub.GetRequiredService<ExperimentRunner>())
            .AddHttpContextAccessor()
            .AddScoped<Caller>()
            .AddScoped<DatasetActions>()
            .AddScoped<RunActions>()
            .AddScoped<ExperimentActions>()
            .AddScoped<SiteActions>()
            .AddSingleton<ReadCache>()
            .AddScoped<BrowsingActions>()
            .AddScoped<ResultActions>()
            .AddScoped<SignalActions>()
            .AddScoped<LaptopActions>()
            .AddScoped<OperatorActions>();

        services.AddPages("Pages").AddScoped<IVisitors, HubVisitors>().AddSingleton(new FolderBrowser(Folder));
        services.AddWebEncoders().AddAuthenticationCore(options =>
            options.AddScheme<TokenAuthentication>(TokenAuthentication.Name, displayName: null));
        services.AddAuthorizationBuilder().SetFallbackPolicy(NeedsAttribute.Policy);
        services.AddSingleton<IAuthorizationMiddlewareResultHandler, RefuseUnauthorised>();
        services.AddRateLimiter(new RateLimits(Limits).Configure);
        services.AddHealthChecks().AddCheck<StorageHealth>("storage");
        services.AddOpenApi(ApiDescription.Configure);
        services.ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions));
    }

    private Dictionary<string, DateTimeOffset> CertificateEnds()
    {
        var ends = (Backend as Cluster)?.Settings.Tls?.Ends() ?? [];
        if (Listening.Certificates is { } chain)
        {
            ends["https"] = chain.Min(certificate => certificate.NotAfter);
        }

        return ends;
    }

    private static void Configure(JsonSerializerOptions json)
    {
        json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        (json.RespectNullableAnnotations, json.RespectRequiredConstructorParameters) = (true, true);
        json.NumberHandling = JsonNumberHandling.Strict;
        IJsonTypeInfoResolver[] contexts =
        [
            ApiJson.Default, AccessJson.Default, StatusJson.Default, HousekeepingJson.Default, PreviewJson.Default,
        ];
        json.TypeInfoResolverChain.Insert(0, JsonTypeInfoResolver.Combine(contexts));
    }

    private sealed class StorageHealth(StoreMonitor storage) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
            Task.FromResult(storage.Problem is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());
    }
}
