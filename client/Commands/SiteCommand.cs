using System.CommandLine;
using System.Globalization;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Storage;
using Biosweep.Storage.Blobs;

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

        protected SiteManager Sites(ParseResult args) => new(_storage.Account(args));
    }

    private sealed class AddVerb : SiteVerb
    {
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
            Add(_name, _days);
        }

        public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            var site = args.GetRequiredValue(_name);
            var (url, expires) = await Sites(args).AddAsync(site, args.GetValue(_days), cancellation);
            terminal.Say(url.AbsoluteUri);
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
                terminal.WriteJson(sites, HousekeepingJson.Default.Sites);
            }
            else
            {
                var rows = sites.Select(site => (string[])[site.Name, Describe(site)]);
                Listing.Print(terminal, [["Site", "Upload URL"], .. rows], _ => false);
            }

            return 0;
        }

        private static string Describe(ListedSite site) => site.Expiry is not { } time ? "none" : site.UrlState switch
        {
            UrlState.Valid => $"valid until {Day(time)}",
            UrlState.Expired => $"expired {Day(time)}",
            UrlState.KeyChanged => $"refused, since the account's key has changed: run `biosweep site add {site.Name}`",
            _ => $"expires {Day(time)}; unknown whether the account still has the key that signed it",
        };
    }

    private sealed class RevokeVerb : SiteVerb
    {
        private readonly Argument<string> _name = new("name") { Description = "The site." };

        public RevokeVerb()
            : base("revoke", "End a site's upload URL. Its data stay.", "biosweep site revoke clinic") => Add(_name);

        public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
        {
            var site = args.GetRequiredValue(_name);
            await Sites(args).RevokeAsync(site, cancellation);
            terminal.Say($"The upload URL of {site} is revoked. Azure may honour it for another half minute.");
            return 0;
        }
    }
}
