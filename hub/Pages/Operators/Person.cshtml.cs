using Biosweep.Application.Access;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Storage.Access;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Operators;

[Needs(Operation.User)]
internal sealed class PersonPage(OperatorActions operators, BrowsingActions browsing) : ShellPage
{
    [FromRoute(Name = "person")]
    public string Name { get; set; } = "";

    public Person Person { get; private set; } = null!;

    /// <summary>The datasets that could be granted.</summary>
    public IEnumerable<string> Others { get; private set; } = [];

    public IssuedToken? Issued { get; private set; }

    public Task<IActionResult> OnPostGrantAsync() =>
        ChangeAsync(people => people.GrantAsync(Name, new(Add: [Typed("dataset").Trim()]), Aborted), "The dataset is granted.");

    public Task<IActionResult> OnPostEndAsync() =>
        ChangeAsync(people => people.GrantAsync(Name, new(Remove: [Typed("ended")]), Aborted), "The grant has ended.");

    public Task<IActionResult> OnPostRevokeAsync() =>
        ChangeAsync(people => people.RevokeAsync(Name, Aborted), "The token is revoked.");

    public Task<IActionResult> OnPostRenewAsync(int days) => TryAsync(async () =>
    {
        Issued = await (await operators.PeopleAsync()).RenewAsync(Name, days, Aborted);
        await LoadAsync();
        return Page();
    });

    protected override async Task LoadAsync()
    {
        Person = (await (await operators.PeopleAsync()).ListAsync(Aborted)).FirstOrDefault(one => one.Name == Name)
            ?? throw Missing($"There is no person {Name}.");
        Others = (await browsing.NamesAsync(Aborted)).Except(Person.Datasets);
    }

    private Task<IActionResult> ChangeAsync(Func<IPeople, Task<Person>> change, string confirmation) =>
        TryAsync(async () => Done($"/people/{(await change(await operators.PeopleAsync())).Name}", confirmation));
}
