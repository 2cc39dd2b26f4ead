using Biosweep.Hub.Access;
using Biosweep.Hub.Shell;
using Biosweep.Studies;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Pages;

/// <summary>The hub's people, each with the menu of their role.</summary>
internal sealed class HubVisitors(IHttpContextAccessor accessor, TokenChecker tokens, Caller caller, TimeProvider time)
    : IVisitors
{
    private static readonly (Operation Needs, Link Link)[] Menu =
    [
        (Operation.Datasets, Links.Datasets),
        (Operation.Status, Links.Experiments),
        (Operation.User, Links.People),
        (Operation.Monitor, Links.Monitor),
        (Operation.Audit, new("Audit log", "/audit")),
    ];

    public Visitor? Current => accessor.HttpContext!.Features.Get<Credentials>() is { IsValid: true, Person: { } person }
        ? new(
            person.IsLocal ? "This computer" : $"{person.Name}, {person.Role.ToString().ToLowerInvariant()}",
            [.. Menu.Where(entry => person.May(entry.Needs)).Select(entry => entry.Link)])
        : null;

    public string TokenHelp => tokens.HasLocal
        ? "Open the link that “biosweep serve” printed when it started, or paste a token."
        : "The hub's operator gives you a token. You stay signed in until it ends.";

    public async Task<TimeSpan?> AdmitAsync(string token, bool isInLink)
    {
        var credentials = await tokens.CheckAsync(token, accessor.HttpContext!.RequestAborted);
        if (isInLink && credentials.Person?.IsLocal != true)
        {
            // Anyone may open a link, and as often as they like, so this says nothing of the token and is not logged.
            throw new InputException("", "That link does not sign you in. Each start of biosweep prints a new one.");
        }

        var entry = caller.Entry(Operation.Identify) with { User = credentials.Person?.Name ?? Storage.Access.Person.Unknown };
        if (credentials is not { IsValid: true, Person: { } person })
        {
            throw await caller.RefuseAsync(
                entry, credentials.Reason, StatusCodes.Status401Unauthorized, new Problem("", credentials.Fault));
        }

        await caller.RecordAsync(entry with { Detail = "signed in" });
        return person.IsLocal ? null : person.Expires - time.GetUtcNow();
    }
}
