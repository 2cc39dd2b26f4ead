using System.Diagnostics;
using Biosweep.Grains;
using Biosweep.Hub.Api;
using Biosweep.Silo;
using Biosweep.Silo.Clustered;
using Biosweep.Silo.Observing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biosweep.Hub.Hosting;

/// <summary>A running web server inside a command, with the guards that any of ours needs. It reads no settings file.</summary>
internal sealed partial class WebServer(WebApplication app, BoundPort port, Uri url) : IAsyncDisposable
{
    public Uri Url => url;

    /// <summary>All that it serves, so that each route can be checked for who may use it.</summary>
    public IEnumerable<Endpoint> Endpoints => ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints);

    public static async Task<WebServer> StartAsync(
        Listening listening, Action<IServiceCollection> addServices, Action<WebApplication> addRoutes,
        CancellationToken cancellation)
    {
        var hosts = listening.AllowedHosts();
        var port = BoundPort.Take("--port", listening.Address, listening.Port, Listening.UsualPort);
        var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = typeof(WebServer).Assembly.GetName().Name });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, HubLimits.BodyBytes);
            kestrel.Listen(port.EndPoint, listen =>
            {
                if (listening.Certificates is { } chain)
                {
                    listen.UseHttps(tls => (tls.ServerCertificate, tls.ServerCertificateChain) = (chain[0], chain));
                }
            });
        });
        builder.Logging.AddErrorStream();
        builder.Services
            .AddSingleton<IHostLifetime, CommandHost.Lifetime>()
            .AddSingleton(BoundPort.Listeners(port))
            .AddSingleton(listening)
            .AddRedactedLogs()
            .AddRouting()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        addServices(builder.Services);

        var app = builder.Build();
        var url = new UriBuilder(listening.Certificates is null ? "http" : "https", hosts[0], port.EndPoint.Port).Uri;
        var server = new WebServer(app, port, url);
        try
        {
            var log = app.Services.GetRequiredService<ILogger<WebServer>>();
            app.Use((http, next) => GuardAsync(http, next, hosts, log));
            app.Use((http, next) =>
            {
                // So that cookies are marked as secure behind a proxy too.
                http.Request.IsHttps = listening.IsEncrypted;
                return next(http);
            });
            app.UseRouting();
            addRoutes(app);
            await app.StartAsync(cancellation);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        await app.StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.DisposeAsync();
        port.Dispose();
    }

    private static async Task GuardAsync(HttpContext http, RequestDelegate next, IReadOnlyList<string> hosts, ILogger log)
    {
        using var span = Telemetry.Source.StartActivity("request", ActivityKind.Server, http.Request.Headers.TraceParent);
        var headers = http.Response.Headers;
        (headers.CacheControl, headers.XContentTypeOptions, headers["Referrer-Policy"]) = ("no-store", "nosniff", "no-referrer");
        headers.ContentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
        try
        {
            // A probe comes to whatever address a container has.
            await (http.Request.Path.Value is "/health" or "/alive"
                || HostString.MatchesAny(http.Request.Host.Value, [.. hosts])
                ? next(http)
                : Failures.Of(StatusCodes.Status400BadRequest, "This server does not answer to that name.").WriteAsync(
                    http.Response));
        }
        catch (Exception fault) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            var failure = Failures.Of(fault);
            if (failure.Status >= StatusCodes.Status500InternalServerError)
            {
                RequestFailed(log, RouteOf(http), fault);
                span?.SetStatus(ActivityStatusCode.Error, fault.GetType().Name);
            }

            await failure.AnswerAsync(http);
        }
        finally
        {
            span?.DisplayName = RouteOf(http);
            span?.SetTag(Telemetry.OutcomeTag, http.Response.StatusCode);
        }
    }

    // The template, since a path holds names.
    private static string RouteOf(HttpContext http) => http.GetEndpoint() is RouteEndpoint route
        ? $"{http.Request.Method} {route.RoutePattern.RawText}"
        : "request";

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private static partial void RequestFailed(ILogger log, string route, Exception fault);
}
