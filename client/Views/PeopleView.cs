using Biosweep.Application.Access;
using Biosweep.Client.Output;
using Biosweep.Storage.Access;

namespace Biosweep.Client.Views;

internal static class PeopleView
{
    /// <summary>The token stands alone on standard output, for a script to take.</summary>
    public static void Print(Terminal terminal, IssuedToken issued)
    {
        terminal.Say(issued.Token);
        terminal.Out.Flush();
        terminal.Note(
            $"This token of {issued.Person.Name} is shown once, and holds until {Listing.Time(issued.Person.Expires)}.");
    }

    public static void Print(Terminal terminal, IReadOnlyList<Person> people, bool json)
    {
        if (json)
        {
            terminal.WriteJson(people, AccessJson.Default.People);
        }
        else if (people.Count == 0)
        {
            terminal.Say("Nobody has been added. `biosweep user add NAME --role operator` adds the first.");
        }
        else
        {
            Listing.Print(terminal, [["Name", "Role", "Site or datasets", "Token"], .. people.Select(Row)], _ => false);
        }
    }

    private static string[] Row(Person person) =>
    [
        person.Name, person.Role.ToString().ToLowerInvariant(), person.Site ?? string.Join(", ", person.Datasets),
        person.Revoked ? "revoked"
            : $"{(person.IsActive(DateTimeOffset.UtcNow) ? "valid until" : "expired")} {Listing.Time(person.Expires)}",
    ];
}
