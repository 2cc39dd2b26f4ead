using Biosweep.Application.Access;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Storage.Access;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Operators;

[Needs(Operation.User)]
internal sealed class PeoplePage(OperatorActions operators, TimeProvider time) : ShellPage
{
    public TablePage People { get; private set; } = null!;

    public IssuedToken? Issued { get; private set; }

    public static string StandingOf(Person person, TimeProvider time) =>
        person.Revoked ? "revoked" : person.IsActive(time.GetUtcNow()) ? "active" : "expired";

    public Task<IActionResult> OnPostAsync(Role role, int days) => TryAsync(async () =>
    {
        var person = new NewPerson(
            Typed("name").Trim(), role, Typed("site").Trim() is [_, ..] site ? site : null,
            Typed("datasets").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries), days);
        Issued = await (await operators.PeopleAsync()).AddAsync(person, Aborted);
        await LoadAsync();
        return Page();
    });

    protected override async Task LoadAsync() => People = new Table<Person>("people", "Everyone")
        .Text("Name", one => one.Name, one => $"/people/{one.Name}")
        .Text("Role", one => one.Role.ToString().ToLowerInvariant())
        .Text("Site", one => one.Site)
        .Text("Datasets", one => string.Join(", ", one.Datasets))
        .Text("Token", one => StandingOf(one, time), style: one => one.IsActive(time.GetUtcNow()) ? "good" : "plain")
        .Time("Ends", one => one.Revoked ? null : one.Expires)
        .Show(await (await operators.PeopleAsync()).ListAsync(Aborted), Request);
}
