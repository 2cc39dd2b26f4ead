using Biosweep.Application.Access;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Biosweep.Hub.Api;

internal static class OperatorRoutes
{
    public static void MapOperations(this IEndpointRouteBuilder api)
    {
        var users = api.MapGroup("/users").WithTags("People");
        users.MapGet("", async (OperatorActions actions, CancellationToken stop) =>
                await (await actions.PeopleAsync()).ListAsync(stop))
            .Does(Operation.User, "Everyone, with their roles and grants.");
        users.MapPost("", async (NewPerson person, OperatorActions actions, CancellationToken stop) =>
                await (await actions.PeopleAsync()).AddAsync(person, stop))
            .Does(Operation.User, "Adds a person, and gives their token this once.");
        users.MapPost("/{name}/renew", async (string name, Renewal renewal, OperatorActions actions, CancellationToken stop) =>
                await (await actions.PeopleAsync()).RenewAsync(name, renewal.Days, stop))
            .Does(Operation.User, "Gives a person a new token, which ends the earlier one.");
        users.MapPost(
            "/{name}/grants", async (string name, GrantChange change, OperatorActions actions, CancellationToken stop) =>
                await (await actions.PeopleAsync()).GrantAsync(name, change, stop))
            .Does(Operation.User, "Grants a researcher datasets, or ends grants.");
        users.MapPost("/{name}/revoke", async (string name, OperatorActions actions, CancellationToken stop) =>
                await (await actions.PeopleAsync()).RevokeAsync(name, stop))
            .Does(Operation.User, "Ends a person's token, from their next request.");

        var group = api.MapGroup("").WithTags("Operating");
        group.MapGet("/audit", (
                string? user, string? dataset, DateTimeOffset? since, OperatorActions actions, CancellationToken stop) =>
                actions.AuditAsync(new(user, dataset, since), stop))
            .Does(Operation.Audit, "Who did what, the oldest first.");
        group.MapGet("/prune", (string? experiment, OperatorActions actions, CancellationToken stop) =>
                actions.PlanPruneAsync(experiment, stop))
            .Does(Operation.Prune, "What pruning would remove.");
        group.MapPost("/prune", (PruneRequest request, OperatorActions actions, CancellationToken stop) =>
                actions.PruneAsync(request, stop))
            .Does(Operation.Prune, "Removes for good what was withdrawn and what nothing uses.");
    }
}
