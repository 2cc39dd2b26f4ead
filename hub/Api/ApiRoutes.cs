using Biosweep.Hub.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Biosweep.Hub.Api;

/// <summary>The API. Each route is one call of an action, which is also what the pages call.</summary>
internal static class ApiRoutes
{
    private const int MostRemarks = 30;

    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup(Protocol.Root).AddEndpointFilter(AddRemarksAsync);
        api.MapGet("/me", (Caller caller) => caller.Person).Does(Operation.Identify, "The person whose token this is.");
        api.MapDatasets();
        api.MapExperiments();
        api.MapSites();
        api.MapOperations();

        // It describes the routes alone, and tools fetch it before they have a token.
        routes.MapOpenApi($"{Protocol.Root}/openapi.json").AllowAnonymous();
    }

    /// <summary>Says who may use a route, and describes it.</summary>
    public static RouteHandlerBuilder Does(this RouteHandlerBuilder route, Operation operation, string summary) =>
        route.WithMetadata(new NeedsAttribute(operation)).WithSummary(summary).Produces<Failure>(StatusCodes.Status400BadRequest);

    private static async ValueTask<object?> AddRemarksAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        var result = await next(call);
        var caller = call.HttpContext.RequestServices.GetRequiredService<Caller>();
        foreach (var (message, isWarning) in caller.Remarks.Take(MostRemarks))
        {
            call.HttpContext.Response.Headers.Append(
                isWarning ? Protocol.WarningHeader : Protocol.NoteHeader, Uri.EscapeDataString(message));
        }

        return result;
    }
}
