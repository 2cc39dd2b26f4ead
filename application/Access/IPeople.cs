using Biosweep.Storage.Access;

namespace Biosweep.Application.Access;

/// <summary>What an operator does with the people who may use a hub.</summary>
internal interface IPeople
{
    Task<IReadOnlyList<Person>> ListAsync(CancellationToken cancellation);

    Task<IssuedToken> AddAsync(NewPerson person, CancellationToken cancellation);

    /// <summary>Gives a person a new token, which ends the earlier one and undoes a revocation.</summary>
    Task<IssuedToken> RenewAsync(string name, int days, CancellationToken cancellation);

    Task<Person> GrantAsync(string name, GrantChange change, CancellationToken cancellation);

    /// <summary>Ends a person's token. Their name stays, as the audit log and their experiments refer to it.</summary>
    Task<Person> RevokeAsync(string name, CancellationToken cancellation);
}

internal sealed record NewPerson(
    string Name, Role Role, string? Site = null, IReadOnlyList<string>? Datasets = null, int Days = PeopleManager.UsualDays);

/// <summary>The datasets to grant, and those whose grants end.</summary>
internal sealed record GrantChange(IReadOnlyList<string>? Add = null, IReadOnlyList<string>? Remove = null);

/// <summary>The one time that a token is shown.</summary>
internal sealed record IssuedToken(Person Person, string Token);
