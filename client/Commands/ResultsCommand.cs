using System.CommandLine;
using Biosweep.Client.Output;
using Biosweep.Client.Platforms;
using Biosweep.Client.Views;
using Biosweep.Reports;

namespace Biosweep.Client.Commands;

/// <summary>Gives a finished experiment's results again.</summary>
internal sealed class ResultsCommand : ExperimentVerb
{
    private readonly Option<string?> _csv = Valued<string?>(
        "--csv", "DIR", "Write tables of trials, features and predictions to this folder.");
    private readonly Option<string?> _parquet = Valued<string?>("--parquet", "DIR", "Write the same tables in Parquet.");
    private readonly Option<bool> _json = JsonOption();

    public ResultsCommand()
        : base(
            "results",
            "Print a finished experiment's results, or write them as tables.",
            "biosweep results last",
            "biosweep results 3fa9 --csv tables")
    {
        Add(_csv, _parquet, _json);
    }

    protected override async Task RunAsync(
        IExperiment experiment, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var finished = await experiment.LoadAsync(cancellation);
        var (csv, parquet) = (args.GetValue(_csv), args.GetValue(_parquet));
        await SaveAsync(csv, FileKind.Csv);
        await SaveAsync(parquet, FileKind.Parquet);
        if ((csv ?? parquet) is null || args.GetValue(_json))
        {
            ResultPrinter.Print(terminal, experiment.Flags, finished, args.GetValue(_json));
        }

        async Task SaveAsync(string? folder, FileKind kind)
        {
            if (folder is not null)
            {
                var files = await experiment.FilesAsync(kind, cancellation);
                await OutputFolder.SaveAsync(folder, files, finished.Submission.Files);
                terminal.Note($"Wrote {Wording.Few(files.Select(file => file.Name), most: 8)} to {folder}");
            }
        }
    }
}
