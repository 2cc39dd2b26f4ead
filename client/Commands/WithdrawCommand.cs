using System.CommandLine;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Takes a site's dataset, or a subject or column of it, out of use. <c>prune</c> then removes the data.</summary>
internal sealed class WithdrawCommand : Verb
{
    private readonly Argument<string> _dataset = new("dataset") { Description = "The dataset's name." };
    private readonly Option<string?> _subject = Valued<string?>("--subject", "CODE", "Withdraw this subject alone, for good.");
    private readonly Option<string?> _column =
        Valued<string?>("--column", "NAME", "Remove this column alone, from every version and for good.");
    private readonly Option<bool> _json = JsonOption();
    private readonly DestinationOptions _destination;

    public WithdrawCommand()
        : base(
            "withdraw",
            "Take a site's dataset, or a subject or column of it, out of all further studies.",
            "biosweep withdraw lumbar --subject P017 --to \"$URL\"",
            "biosweep withdraw lumbar --column dob --to \"$URL\"",
            "biosweep withdraw lumbar --site clinic")
    {
        Add(_dataset, _subject, _column, _json);
        _destination = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var destination = await _destination.OpenAsync(args, terminal, cancellation);
        var (withdrawer, dataset) = (new Withdrawer(destination), args.GetRequiredValue(_dataset));
        var (what, result) = (args.GetValue(_subject), args.GetValue(_column)) switch
        {
            (null, null) => ("Dataset", await withdrawer.WithdrawDatasetAsync(dataset, cancellation)),
            ({ } code, null) => ($"Subject {code} of", await withdrawer.WithdrawSubjectAsync(dataset, code, cancellation)),
            (null, { } name) => ($"Column {name} of", await withdrawer.WithdrawColumnAsync(dataset, name, cancellation)),
            _ => throw new InputException("", "Give --subject or --column, not both."),
        };
        foreach (var warning in result.Warnings)
        {
            terminal.Warn(warning.Message);
        }

        if (args.GetValue(_json))
        {
            terminal.WriteJson(result, HousekeepingJson.Default.WithdrawalResult);
        }
        else
        {
            var who = destination.IsLimited ? "the operator runs" : "you run";
            var state = result.AlreadyWithdrawn ? "was already" : "is now";
            terminal.Say($"{what} {result.Dataset} at {result.Site} {state} withdrawn from new studies.");
            var stays = result.Column is null ? "The data and earlier results" : "Earlier experiments, which hold it too,";
            terminal.Say($"{stays} stay in the store until {who} `biosweep prune`.");
        }

        return 0;
    }
}
