using System.CommandLine;
using System.Text;
using Biosweep.Client.Output;
using Biosweep.Client.Platforms;
using Biosweep.Reports;
using Biosweep.Reports.Page;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>Writes a finished experiment's report, and prints the file's name.</summary>
internal sealed class ReportCommand : ExperimentVerb
{
    private readonly Option<string?> _output = Output<string?>("FILE", "The file to write. By default report-ID.html.");
    private readonly Option<string?> _figures = Valued<string?>(
        "--figures", "DIR", "Also write each figure to this folder, as SVG with its data as CSV.");

    public ReportCommand()
        : base(
            "report",
            "Write an experiment's results, figures and methods as one HTML file.",
            "biosweep report last",
            "biosweep report 3fa9 -o back-pain.html --figures figures")
    {
        Add(_output, _figures);
    }

    protected override async Task RunAsync(
        IExperiment experiment, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var path = args.GetValue(_output);
        if (path is not null && (path.Length == 0 || Path.EndsInDirectorySeparator(path) || Directory.Exists(path)))
        {
            throw new InputException(path, "-o names the report's file, not a folder. Give a name such as report.html.");
        }

        path ??= $"report-{experiment.Id}.html";
        OutputFile.RequireReplaceable(path, "report", "<!DOCTYPE html>\n<html lang=\"en\">\n<head>"u8);
        OutputFile.Write(path, "report", Encoding.UTF8.GetBytes(await experiment.ReportAsync(cancellation)));
        if (args.GetValue(_figures) is { } folder)
        {
            await OutputFolder.SaveAsync(folder, await experiment.FilesAsync(FileKind.Figures, cancellation), inputs: null);
            terminal.Note($"Wrote the figures and their data to {folder}; {FigureFiles.Captions} lists them.");
        }

        terminal.Say(path);
    }
}
