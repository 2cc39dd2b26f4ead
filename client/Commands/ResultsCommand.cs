using System.CommandLine;
using Biosweep.Application.Experiments;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Reports.Tables;
using Biosweep.Storage.Experiments;
using Biosweep.Studies.Results;

namespace Biosweep.Client.Commands;

/// <summary>Gives a finished experiment's results again.</summary>
internal sealed class ResultsCommand : ExperimentVerb
{
    private readonly Option<string?> _csv = Valued<string?>(
        "--csv", "DIR", "Write tables of trials, features and predictions to this folder.");
    private readonly Option<bool> _json = JsonOption();

    public ResultsCommand()
        : base(
            "results",
            "Print a finished experiment's results, or write them as tables.",
            "biosweep results last",
            "biosweep results 3fa9 --csv tables")
    {
        Add(_csv, _json);
    }

    protected override async Task RunAsync(
        ExperimentClient experiment, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var finished = await experiment.LoadAsync(cancellation);
        var folder = args.GetValue(_csv);
        if (folder is not null)
        {
            var tables = await Task.WhenAll(Enumerable.Range(0, finished.Submission.Study.Variants)
                .Select(variant => ResultLoader.OpenTablesAsync(experiment.Backend.Store, finished.For(variant), cancellation)));
            terminal.Note(
                $"Wrote {Wording.Few(ResultsCsv.Write(folder, Aggregator.Aggregate(finished), tables), most: 8)} to {folder}");
        }

        if (folder is null || args.GetValue(_json))
        {
            ResultPrinter.Print(terminal, experiment.Backend, finished, args.GetValue(_json));
        }
    }
}
