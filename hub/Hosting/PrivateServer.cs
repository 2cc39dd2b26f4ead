using System.Security.Cryptography;
using System.Text;
using Biosweep.Hub.Access;
using Biosweep.Hub.Shell;
using Biosweep.Storage.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Biosweep.Hub.Hosting;

/// <summary>Serves the pages of one folder of this project to whoever started it, with no backend and no roles.</summary>
/// <param name="Listening">Where.</param>
/// <param name="Pages">The folder.</param>
/// <param name="Visitor">What the header shows.</param>
internal sealed record PrivateServer(Listening Listening, string Pages, Visitor Visitor)
{
    /// <summary>The one token that it admits, for the link <c>/sign-in?token=</c>.</summary>
    public string LocalToken { get; } = Token.New();

    public Task<WebServer> StartAsync(Action<IServiceCollection> addServices, CancellationToken cancellation) =>
        WebServer.StartAsync(
            Listening,
            services => addServices(services.AddPages(Pages).AddHttpContextAccessor().AddSingleton(this)
                .AddSingleton<IVisitors, OneVisitor>()),
            app =>
            {
                app.Use((http, next) =>
                    http.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null || Admits(http) ? next(http)
                        : throw Refusal());
                app.MapPages();
            },
            cancellation);

    private static RefusalException Refusal() => new(
        StatusCodes.Status401Unauthorized, [new("", "That is not this server's token. Each start prints a new link.")]);

    private bool Admits(HttpContext http) => Admits(BrowserCookie.Token.Read(http) ?? "");

    private bool Admits(string token) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(LocalToken));

    private sealed class OneVisitor(PrivateServer server, IHttpContextAccessor accessor) : IVisitors
    {
        public Visitor? Current => server.Admits(accessor.HttpContext!) ? server.Visitor : null;

        public string TokenHelp => "Open the link that biosweep printed when it started, or paste the token at its end.";

        public Task<TimeSpan?> AdmitAsync(string token, bool isInLink) =>
            server.Admits(token) ? Task.FromResult<TimeSpan?>(null) : throw Refusal();
    }
}
