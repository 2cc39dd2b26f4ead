using System.CommandLine;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Options;
using Biosweep.Client.Output;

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
        var destination = await _destination.OpenAsync(args, terminal, cancellation);
        var subject = args.GetValue(_subject);
        var result = await Withdrawer.WithdrawAsync(destination, args.GetRequiredValue(_dataset), subject, cancellation);
        foreach (var other in result.OtherDatasetsWithSubject)
        {
            terminal.Warn($"The site's dataset {other} has a subject {subject} too. If it is one person, withdraw both.");
        }

        if (args.GetValue(_json))
        {
            terminal.WriteJson(result, HousekeepingJson.Default.WithdrawalResult);
        }
        else
        {
            var what = subject is null ? "Dataset" : $"Subject {subject} of";
            var who = destination.IsUploadUrl ? "the operator runs" : "you run";
            var state = result.AlreadyWithdrawn ? "was already" : "is now";
            terminal.Say($"{what} {result.Dataset} at {result.Site} {state} withdrawn from new studies.");
            terminal.Say($"The data and earlier results stay in the store until {who} `biosweep prune`.");
        }

        return 0;
    }
}
