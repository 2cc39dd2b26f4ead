using System.CommandLine;
using Biosweep.Application.Access;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Storage;
using Biosweep.Storage.Access;

namespace Biosweep.Client.Commands;

/// <summary>An operator's commands for the people who use a hub.</summary>
internal sealed class UserCommand : Command
{
    public UserCommand()
        : base("user", "Add, list and revoke the people who use a hub, and grant them datasets.")
    {
        Add(new AddVerb());
        Add(new ListVerb());
        Add(new GrantVerb());
        Add(new RenewVerb());
        Add(new RevokeVerb());
    }

    private abstract class UserVerb : Verb
    {
        private readonly PlatformOptions _platform;

        protected UserVerb(string name, string description, params string[] examples)
            : base(name, description, examples) => _platform = new(this);

        protected Argument<string> Person { get; } = new("name") { Description = $"The person's name: {Keys.NameRule}." };

        protected Option<string[]> Datasets { get; } =
            Valued<string[]>("--dataset", "NAME", "A dataset that a researcher may use. May be repeated.");

        protected Option<int> Days { get; } = new("--days")
        {
            Description = "Days until the token expires.",
            HelpName = "N",
            DefaultValueFactory = _ => PeopleManager.UsualDays,
        };

        public sealed override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            await using var platform = await _platform.OpenAsync(args, terminal, cancellation);
            await RunAsync(platform.People, args, terminal, cancellation);
            return 0;
        }

        protected abstract Task RunAsync(IPeople people, ParseResult args, Terminal terminal, CancellationToken cancellation);
    }

    private sealed class AddVerb : UserVerb
    {
        private readonly Option<Role> _role = new("--role")
        {
            Description = "What they may do.",
            HelpName = "operator|researcher|contributor",
            Required = true,
        };
        private readonly Option<string?> _site = Valued<string?>("--site", "SITE", "A contributor's site.");

        public AddVerb()
            : base(
                "add",
                "Add a person, and print their token this once.",
                "biosweep user add analyst --role researcher --dataset lumbar",
                "biosweep user add clinic-lab --role contributor --site clinic --days 365") =>
            Add(Person, _role, _site, Datasets, Days);

        protected override async Task RunAsync(
            IPeople people, ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            var person = new NewPerson(
                args.GetRequiredValue(Person), args.GetValue(_role), args.GetValue(_site), args.GetValue(Datasets),
                args.GetValue(Days));
            PeopleView.Print(terminal, await people.AddAsync(person, cancellation));
        }
    }

    private sealed class ListVerb : UserVerb
    {
        private readonly Option<bool> _json = JsonOption();

        public ListVerb()
            : base("list", "List the people, with their roles and grants.", "biosweep user list") => Add(_json);

        protected override async Task RunAsync(
            IPeople people, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
            PeopleView.Print(terminal, await people.ListAsync(cancellation), args.GetValue(_json));
    }

    private sealed class GrantVerb : UserVerb
    {
        private readonly Option<string[]> _remove = Valued<string[]>(
            "--remove", "NAME", "End the grant of this dataset, which closes their experiments on it. May be repeated.");

        public GrantVerb()
            : base(
                "grant",
                "Let a researcher use datasets, or end that.",
                "biosweep user grant analyst --dataset knee",
                "biosweep user grant analyst --remove lumbar") => Add(Person, Datasets, _remove);

        protected override async Task RunAsync(
            IPeople people, ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            var change = new GrantChange(args.GetValue(Datasets), args.GetValue(_remove));
            var person = await people.GrantAsync(args.GetRequiredValue(Person), change, cancellation);
            terminal.Say($"{person.Name} may use {(person.Datasets is [] ? "no dataset" : string.Join(", ", person.Datasets))}.");
        }
    }

    private sealed class RenewVerb : UserVerb
    {
        public RenewVerb()
            : base("renew", "Print a new token for a person. It ends their earlier one.", "biosweep user renew analyst") =>
            Add(Person, Days);

        protected override async Task RunAsync(
            IPeople people, ParseResult args, Terminal terminal, CancellationToken cancellation) => PeopleView.Print(
            terminal, await people.RenewAsync(args.GetRequiredValue(Person), args.GetValue(Days), cancellation));
    }

    private sealed class RevokeVerb : UserVerb
    {
        public RevokeVerb()
            : base("revoke", "End a person's token, from their next request.", "biosweep user revoke analyst") => Add(Person);

        protected override async Task RunAsync(
            IPeople people, ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            var person = await people.RevokeAsync(args.GetRequiredValue(Person), cancellation);
            terminal.Say($"The token of {person.Name} is revoked. What they uploaded or ran stays.");
        }
    }
}
