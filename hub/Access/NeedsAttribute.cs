using Biosweep.Studies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Biosweep.Hub.Access;

/// <summary>
/// The operation that a route or page performs. One that names none, and does not allow anyone, is refused to all.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class NeedsAttribute(Operation operation) : Attribute
{
    /// <summary>The policy of every route. It is applied before a body is read.</summary>
    public static AuthorizationPolicy Policy { get; } = new AuthorizationPolicyBuilder()
        .RequireAssertion(request => request.Resource is HttpContext http
            && http.Features.Get<Credentials>() is { IsValid: true, Person: { } person }
            && (http.GetEndpoint() is not RouteEndpoint || (Of(http) is { } needed && person.May(needed))))
        .Build();

    public Operation Operation => operation;

    public static Operation? Of(HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<NeedsAttribute>()?.Operation;
}

/// <summary>Makes a failed <see cref="NeedsAttribute.Policy"/> or a body that is too large a refusal like any other.</summary>
internal sealed class RefuseUnauthorised : IAuthorizationMiddlewareResultHandler
{
    public async Task HandleAsync(
        RequestDelegate next, HttpContext context, AuthorizationPolicy policy, PolicyAuthorizationResult authorizeResult)
    {
        var caller = context.RequestServices.GetRequiredService<Caller>();
        var operation = NeedsAttribute.Of(context) ?? Operation.Identify;
        if (!authorizeResult.Succeeded)
        {
            throw await (authorizeResult.Challenged ? caller.RefuseTokenAsync(operation) : caller.RefuseRoleAsync(operation));
        }

        if (context.Request.ContentLength > context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize)
        {
            throw await caller.RefuseAsync(
                caller.Entry(operation), "too large", StatusCodes.Status413PayloadTooLarge, new Problem("", HubLimits.TooLarge));
        }

        await next(context);
    }
}
