using System.CommandLine;
using System.Globalization;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Storage.Access;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Prints the audit log.</summary>
internal sealed class AuditCommand : Verb
{
    private readonly Option<string?> _user = Valued<string?>("--user", "NAME", "Only what this person did.");
    private readonly Option<string?> _dataset = Valued<string?>("--dataset", "NAME", "Only what concerns this dataset.");
    private readonly Option<string?> _since = Valued<string?>(
        "--since", "DATE", "Only from this day or time on, such as 2026-03-01.");
    private readonly Option<bool> _json = JsonOption();
    private readonly PlatformOptions _platform;

    public AuditCommand()
        : base("audit", "Show who did what on a hub.", "biosweep audit", "biosweep audit --dataset lumbar --since 2026-03-01")
    {
        Add(_user, _dataset, _since, _json);
        _platform = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var filter = new AuditFilter(args.GetValue(_user), args.GetValue(_dataset), Since(args.GetValue(_since)));
        await using var platform = await _platform.OpenAsync(args, terminal, cancellation);
        var entries = await platform.AuditAsync(filter, cancellation);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(entries, AccessJson.Default.AuditEntries);
        }
        else if (entries.Count == 0)
        {
            terminal.Say("The audit log has no such entry.");
        }
        else
        {
            string[] heading = ["Time", "User", "Action", "Experiment", "Datasets", "Detail"];
            Listing.Print(terminal, [heading, .. entries.Select(Row)], _ => false);
        }

        return 0;
    }

    // Other orders of day and month mean different dates to different people.
    private static DateTimeOffset? Since(string? text) => text is null ? null
        : text is [_, _, _, _, '-', ..] && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var time) ? time
        : throw new InputException("--since", "Give a date such as 2026-03-01, or a time such as 2026-03-01T14:30.");

    private static string[] Row(AuditEntry entry) =>
    [
        Listing.Time(entry.Time), entry.User, entry.Allowed ? entry.Action : $"{entry.Action}, refused", entry.Experiment ?? "",
        string.Join(", ", entry.Datasets), entry.Detail ?? "",
    ];
}
