using System.CommandLine;
using System.Globalization;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Storage;
using Biosweep.Storage.Blobs;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>An operator's commands for sites and their upload URLs.</summary>
internal sealed class SiteCommand : Command
{
    public SiteCommand()
        : base("site", "Give out, list and revoke the sites' upload URLs.")
    {
        Add(new AddVerb());
        Add(new ListVerb());
        Add(new RevokeVerb());
    }

    private static string Day(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture);

    private abstract class SiteVerb : Verb
    {
        private readonly StorageOption _storage = new();

        protected SiteVerb(string name, string description, string example)
            : base(name, description, example) => Add(_storage);

        protected SiteAccess Sites(ParseResult args) => new SiteAccess(_storage.Account(args)) is { HasKey: true } sites
            ? sites
            : throw new InputException(
                "", "Upload URLs are signed with the account's key. Use a connection string that has an AccountKey.");
    }

    private sealed class AddVerb : SiteVerb
    {
        private const int MostDays = 3650;

        private readonly Argument<string> _name = new("name") { Description = $"The site's name: {Keys.NameRule}." };
        private readonly Option<int> _days = new("--days")
        {
            Description = "Days until the URL expires.",
            HelpName = "N",
            DefaultValueFactory = _ => 30,
        };

        public AddVerb()
            : base(
                "add",
                "Print a new upload URL for a site's own container. It ends the site's earlier URL.",
                "biosweep site add clinic --days 90")
        {
            Add(_name);
            Add(_days);
        }

        public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            var (site, days) = (args.GetRequiredValue(_name), args.GetValue(_days));
            if (!Keys.IsPlainName(site))
            {
                throw new InputException("", $"A site's name must be {Keys.NameRule}.");
            }

            var expires = days is >= 1 and <= MostDays
                ? DateTimeOffset.UtcNow.AddDays(days)
                : throw new InputException(_days.Name, $"It must be from 1 to {MostDays}.");
            terminal.Say((await Sites(args).AddAsync(site, expires, cancellation)).AbsoluteUri);
            terminal.Out.Flush();
            terminal.Note($"Whoever has this URL can read and write the data of {site} until {Day(expires)}. "
                + "Azure may need half a minute to accept it.");
            return 0;
        }
    }

    private sealed class ListVerb : SiteVerb
    {
        private readonly Option<bool> _json = JsonOption();

        public ListVerb()
            : base("list", "List the sites, and when their upload URLs expire.", "biosweep site list") => Add(_json);

        public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            var sites = await Sites(args).ListAsync(cancellation);
            if (args.GetValue(_json))
            {
                terminal.WriteJson(json => json.WriteObjects(null, sites, site =>
                {
                    json.WriteString("name", site.Name);
                    json.WriteString("expires", site.Expires?.ToString("O", CultureInfo.InvariantCulture));
                }));
            }
            else
            {
                var rows = sites.Select(site => (string[])[site.Name, Standing(site.Expires)]);
                Listing.Print(terminal, [["Site", "Upload URL"], .. rows], _ => false);
            }

            return 0;
        }

        private static string Standing(DateTimeOffset? expires) =>
            expires is not { } time ? "none" : $"{(time > DateTimeOffset.UtcNow ? "valid until" : "expired")} {Day(time)}";
    }

    private sealed class RevokeVerb : SiteVerb
    {
        private readonly Argument<string> _name = new("name") { Description = "The site." };

        public RevokeVerb()
            : base("revoke", "End a site's upload URL. Its data stay.", "biosweep site revoke clinic") => Add(_name);

        public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            var (sites, site) = (Sites(args), args.GetRequiredValue(_name));
            if (!await sites.RevokeAsync(site, cancellation))
            {
                var names = (await sites.ListAsync(cancellation)).Select(known => known.Name);
                throw new InputException("", $"There is no site {site}. {Spelling.Hint(site, names)}");
            }

            terminal.Say($"The upload URL of {site} is revoked. Azure may honour it for another half minute.");
            return 0;
        }
    }
}
