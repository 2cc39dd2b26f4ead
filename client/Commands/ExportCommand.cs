using System.CommandLine;
using Biosweep.Application.Exporting;
using Biosweep.Client.Output;
using Biosweep.Client.Platforms;
using Biosweep.Client.Views;
using Biosweep.Storage.Formats;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>Saves a trial of a finished experiment, fitted on all its rows, for <c>predict</c>.</summary>
internal sealed class ExportCommand : ExperimentVerb
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The file to write.",
        HelpName = "MODEL",
        Required = true,
    };

    private readonly Option<int?> _task = Valued<int?>(
        "--task", "N", "The task, from 1: all the classes, then the pairs. Default: 1.");
    private readonly Option<int?> _trial = Valued<int?>(
        "--trial", "N", "The trial, as the results number it. Default: the one that selection picks on all rows.");
    private readonly Option<string?> _subject = Valued<string?>(
        "--subject", "CODE", "For a study with a model for each subject: fit on this one alone.");
    private readonly Option<bool> _json = JsonOption();

    public ExportCommand()
        : base(
            "export",
            "Fit a trial on all rows and save it, with its recipe, as one file.",
            "biosweep export last -o lumbar.model",
            "biosweep export 3fa9 -o pair.model --task 2 --trial 5")
    {
        Add(_output, _task, _trial, _subject, _json);
    }

    protected override async Task RunAsync(
        IExperiment experiment, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var path = args.GetRequiredValue(_output);
        if (Directory.Exists(path) || string.IsNullOrWhiteSpace(Path.GetFileName(path)))
        {
            throw new InputException(_output.Name, "Name a file for the model, such as lumbar.model.");
        }

        OutputFile.RequireReplaceable(path, "model", BinaryEnvelopeWriter.Magic);

        // A run that was refused leaves no experiment, so `last` may be an earlier one than its user has in mind.
        terminal.Note($"Exporting from experiment {experiment.Id}.");
        var request = new ExportRequest(args.GetValue(_task), args.GetValue(_trial), args.GetValue(_subject));
        var model = await experiment.ExportAsync(request, cancellation);
        model.Write(path);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(model.Card, ModelJson.Default.ModelCard);
        }
        else
        {
            CardView.Print(terminal, model.Card);
            terminal.Say($"Wrote {path}. `biosweep predict` applies it to new recordings.");
        }
    }
}
