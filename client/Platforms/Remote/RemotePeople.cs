using Biosweep.Application.Access;
using Biosweep.Hub.Api;
using Biosweep.Storage.Access;

namespace Biosweep.Client.Platforms.Remote;

internal sealed class RemotePeople(HubConnection hub) : IPeople
{
    private static ApiJson Json => ApiJson.Default;

    public Task<IReadOnlyList<Person>> ListAsync(CancellationToken cancellation) =>
        hub.GetAsync("users", AccessJson.Default.People, cancellation);

    public Task<IssuedToken> AddAsync(NewPerson person, CancellationToken cancellation) =>
        hub.AskAsync(HubRequest.Post("users", person, Json.NewPerson), Json.IssuedToken, cancellation);

    public Task<IssuedToken> RenewAsync(string name, int days, CancellationToken cancellation) =>
        hub.AskAsync(HubRequest.Post(PathOf(name, "renew"), new Renewal(days), Json.Renewal), Json.IssuedToken, cancellation);

    public Task<Person> GrantAsync(string name, GrantChange change, CancellationToken cancellation) =>
        hub.AskAsync(HubRequest.Post(PathOf(name, "grants"), change, Json.GrantChange), Json.Person, cancellation);

    public Task<Person> RevokeAsync(string name, CancellationToken cancellation) =>
        hub.AskAsync(new(HttpMethod.Post, PathOf(name, "revoke")), Json.Person, cancellation);

    private static string PathOf(string name, string verb) => $"users/{HubConnection.Part(name)}/{verb}";
}
