using Biosweep.Application.Backends;
using Biosweep.Storage.Access;

namespace Biosweep.Hub.Access;

/// <summary>Finds the person behind a token, in the store as it is now.</summary>
/// <param name="backend">Holds the people.</param>
/// <param name="time">Says which tokens have expired.</param>
/// <param name="localToken">On a laptop, the token of the link that the hub printed. It is stored nowhere.</param>
internal sealed class TokenChecker(Backend backend, TimeProvider time, string? localToken)
{
    private readonly Account[] _local = localToken is null
        ? []
        : [new(new(Person.Local, Role.Operator, Site: null, [], time.GetUtcNow().AddYears(1)), Token.Hash(localToken))];

    public bool HasLocal => localToken is not null;

    public async Task<Credentials> CheckAsync(string token, CancellationToken cancellation)
    {
        // Hashes are compared, so the time that this takes says nothing of any token.
        var hash = Token.Hash(token);
        var accounts = Token.IsWellFormed(token) ? await new AccountStore(backend.Store).ReadAsync(cancellation) : [];
        var person = _local.Concat(accounts).FirstOrDefault(account => account.TokenHash == hash)?.Person;
        return new(person, person?.IsActive(time.GetUtcNow()) == true);
    }
}
