using Biosweep.Studies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace Biosweep.Hub.Access;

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
