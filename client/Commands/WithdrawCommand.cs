using System.CommandLine;
using Biosweep.Application.Backends;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Uploading;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Storage.Datasets;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>Takes a site's dataset, or one subject of it, out of use. <c>prune</c> then removes the data.</summary>
internal sealed class WithdrawCommand : Verb
{
    private readonly Argument<string> _dataset = new("dataset") { Description = "The dataset's name." };
    private readonly Option<string?> _subject = new("--subject")
    {
        Description = "Withdraw this subject alone, for good.",
        HelpName = "CODE",
    };

    private readonly Option<bool> _json = JsonOption();
    private readonly DestinationOptions _destination;

    public WithdrawCommand()
        : base(
            "withdraw",
            "Take a site's dataset, or one subject of it, out of all further studies.",
            "biosweep withdraw lumbar --subject P017 --to \"$URL\"",
            "biosweep withdraw lumbar --site clinic")
    {
        Add(_dataset);
        Add(_subject);
        Add(_json);
        _destination = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var destination = await _destination.OpenAsync(args, cancellation);
        var history = await FindAsync(destination, args.GetRequiredValue(_dataset), cancellation);
        var (withdrawals, subject) = (new Withdrawals(destination.Store), args.GetValue(_subject));
        var isNew = subject is null
            ? await withdrawals.WithdrawDatasetAsync(history, cancellation)
            : await withdrawals.WithdrawSubjectAsync(history, subject, cancellation);
        foreach (var other in subject is null ? [] : await withdrawals.ElsewhereAsync(history, subject, cancellation))
        {
            terminal.Warn($"The site's dataset {other} has a subject {subject} too. If it is one person, withdraw both.");
        }

        var site = destination.Site ?? history.Site;
        if (args.GetValue(_json))
        {
            terminal.WriteJson(json =>
            {
                json.WriteStartObject();
                json.WriteString("dataset", history.Name);
                json.WriteString("site", site);
                json.WriteString("subject", subject);
                json.WriteBoolean("already_withdrawn", !isNew);
                json.WriteEndObject();
            });
        }
        else
        {
            var what = subject is null ? "Dataset" : $"Subject {subject} of";
            var who = destination.IsUploadUrl ? "the operator runs" : "you run";
            terminal.Say($"{what} {history.Name} at {site} {(isNew ? "is now" : "was already")} withdrawn from new studies.");
            terminal.Say($"The data and earlier results stay in the store until {who} `biosweep prune`.");
        }

        return 0;
    }

    private static async Task<DatasetHistory> FindAsync(Destination destination, string typed, CancellationToken cancellation)
    {
        var all = await new DatasetRepository(destination.Store).HistoriesAsync(null, destination.Site, cancellation);
        var where = destination.Site is { } site ? $" at {site}" : "";
        return all.Where(history => history.Name == Uploader.NameOf(typed)).ToList() switch
        {
            [var only] => only,
            [] => throw new InputException("", $"There is no dataset {typed}{where}. "
                + Spelling.Hint(typed, all.Select(history => history.Name))),
            var several => throw new InputException(
                "--site",
                $"Several sites have {typed}. Name one of {string.Join(", ", several.Select(history => history.Site))}."),
        };
    }
}
