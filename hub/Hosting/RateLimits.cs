using System.Threading.RateLimiting;
using Biosweep.Hub.Access;
using Biosweep.Hub.Api;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace Biosweep.Hub.Hosting;

/// <summary>Counts requests by person or, without a valid token, by address.</summary>
internal sealed class RateLimits(HubLimits limits)
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    public void Configure(RateLimiterOptions options)
    {
        options.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(http => IsOpen(http)
            ? RateLimitPartition.GetNoLimiter("")
            : RateLimitPartition.GetFixedWindowLimiter(KeyOf(http), _ => new() { PermitLimit = LimitOf(http), Window = Minute }));
        options.OnRejected = (rejected, _) => new(RefuseAsync(rejected.HttpContext));
    }

    private static bool IsOpen(HttpContext http) =>
        HttpMethods.IsGet(http.Request.Method) && http.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;

    private static string KeyOf(HttpContext http) => http.User.Identity?.Name ?? $"at {http.Connection.RemoteIpAddress}";

    private int LimitOf(HttpContext http) =>
        http.User.Identity?.Name is null ? limits.AnonymousRequestsPerMinute : limits.RequestsPerMinute;

    private async Task RefuseAsync(HttpContext http)
    {
        var failure = Failures.Of(
            StatusCodes.Status429TooManyRequests, $"The hub takes {Wording.Count(LimitOf(http), "request")} a minute from you.");
        var caller = http.RequestServices.GetRequiredService<Caller>();
        var entry = caller.Entry(NeedsAttribute.Of(http) ?? Operation.Identify);
        await http.RequestServices.GetRequiredService<RecentEntries>().RecordAsync(
            KeyOf(http), Minute, () => caller.RefuseAsync(entry, "too many requests", failure.Status));

        http.Response.Headers.RetryAfter = "5";
        await failure.AnswerAsync(http);
    }
}
