using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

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
