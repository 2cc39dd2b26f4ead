using Biosweep.Storage;
using Biosweep.Storage.Access;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Access;

/// <summary>Changes the people in a store, having first written to the audit log that <paramref name="actor"/> did.</summary>
internal sealed class PeopleManager(IStore store, string actor, TimeProvider time) : IPeople
{
    public const int UsualDays = 90;

    private const int MostDays = 3650;

    private readonly AccountStore _accounts = new(store);

    public async Task<IReadOnlyList<Person>> ListAsync(CancellationToken cancellation) =>
        [.. (await _accounts.ReadAsync(cancellation)).Select(one => one.Person).OrderBy(one => one.Name, StringComparer.Ordinal)];

    public async Task<IssuedToken> AddAsync(NewPerson person, CancellationToken cancellation)
    {
        var (name, role, site) = (person.Name.ToLowerInvariant(), person.Role, person.Site?.ToLowerInvariant());
        var fault = !Keys.IsPlainName(name) ? new Problem("", $"A person's name must be {Keys.NameRule}.")
            : name is Person.Local or Person.Unknown ? new("", $"The audit log uses the name {name} itself. Choose another.")
            : !Enum.IsDefined(role) ? new("--role", "It must be operator, researcher or contributor.")
            : role != Role.Contributor && site is not null ? new("--site", "Only a contributor has a site.")
            : role == Role.Contributor && !Keys.IsPlainName(site ?? "")
                ? new("--site", $"A contributor needs a site, whose name must be {Keys.NameRule}.")
            : null;
        var added = fault is null
            ? new Person(name, role, site, Granted(role, person.Datasets), ExpiryAfter(person.Days))
            : throw new InputException([fault]);
        var token = Token.New();
        var detail = $"{name} as {role.ToString().ToLowerInvariant()}{(site is null ? "" : $" of {site}")}";
        await ChangeAsync("user", detail, added.Datasets, Add, cancellation);
        return new(added, token);

        Person Add(List<Account> accounts)
        {
            accounts.Add(accounts.TrueForAll(account => account.Person.Name != name)
                ? new(added, Token.Hash(token))
                : throw new InputException("", $"There is a person {name} already. `biosweep user renew {name}` gives them "
                    + "a new token; someone else needs another name."));
            return added;
        }
    }

    public async Task<IssuedToken> RenewAsync(string name, int days, CancellationToken cancellation)
    {
        var (token, expires) = (Token.New(), ExpiryAfter(days));
        var person = await ChangeAsync(
            "renew", name, [], account => new(account.Person with { Expires = expires, Revoked = false }, Token.Hash(token)),
            cancellation);
        return new(person, token);
    }

    public async Task<Person> GrantAsync(string name, GrantChange change, CancellationToken cancellation)
    {
        var (added, removed) = (Granted(Role.Researcher, change.Add), Granted(Role.Researcher, change.Remove));
        if (added.Length > 0 == removed.Length > 0)
        {
            throw new InputException("", "Name the datasets to grant with --dataset, or else those to take away with --remove.");
        }

        return await ChangeAsync(added.Length > 0 ? "grant" : "end-grant", name, [.. added, .. removed], Change, cancellation);

        Account Change(Account account)
        {
            var person = account.Person;
            return removed.Except(person.Datasets).FirstOrDefault() is { } absent
                ? throw new InputException(
                    "--remove", $"{person.Name} has no grant for {absent}. {Spelling.Hint(absent, person.Datasets)}")
                : account with
                {
                    Person = person with { Datasets = Granted(person.Role, [.. person.Datasets.Concat(added).Except(removed)]) },
                };
        }
    }

    public Task<Person> RevokeAsync(string name, CancellationToken cancellation) =>
        ChangeAsync("revoke", name, [], account =>
            account with { Person = account.Person with { Revoked = true } }, cancellation);

    private static string[] Granted(Role role, IReadOnlyList<string>? typed) => typed is null or [] ? []
        : role != Role.Researcher ? throw new InputException("--dataset", "Only a researcher has grants.")
        :
        [
            .. typed.Select(name => Keys.DatasetName(name ?? "")
                    ?? throw new InputException("--dataset", $"A dataset's name must be {Keys.NameRule}."))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    private DateTimeOffset ExpiryAfter(int days) => days is < 1 or > MostDays
        ? throw new InputException("--days", $"It must be from 1 to {MostDays}.")
        : time.GetUtcNow().AddDays(days);

    private Task<Person> ChangeAsync(
        string action, string typed, IReadOnlyList<string> datasets, Func<Account, Account> change,
        CancellationToken cancellation)
    {
        var name = typed.ToLowerInvariant();
        return ChangeAsync(action, name, datasets, ChangeOne, cancellation);

        Person ChangeOne(List<Account> accounts) => accounts.FindIndex(account => account.Person.Name == name) is >= 0 and var at
            ? (accounts[at] = change(accounts[at])).Person
            : throw new InputException(
                "", $"There is no person {typed}. {Spelling.Hint(typed, accounts.Select(account => account.Person.Name))}");
    }

    private async Task<Person> ChangeAsync(
        string action, string detail, IReadOnlyList<string> datasets, Func<List<Account>, Person> change,
        CancellationToken cancellation)
    {
        // Tried on a copy first, so that the log holds no change that was wrong.
        var changed = change(await _accounts.ReadAsync(cancellation));
        await StoredFormat.ClaimAsync(store, cancellation);
        var entry = new AuditEntry(time.GetUtcNow(), actor, action, Allowed: true)
        {
            Datasets = [.. datasets.Select(dataset => new AuditedDataset(dataset))],
            Detail = detail,
        };
        await new AuditLog(store).AppendAsync(entry, cancellation);
        await _accounts.UpdateAsync(accounts => changed = change(accounts), cancellation);
        return changed;
    }
}
