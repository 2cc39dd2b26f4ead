using System.CommandLine;
using Biosweep.Application.Uploading;
using Biosweep.Application.Uploading.ManifestDrafting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;

namespace Biosweep.Client.Commands;

/// <summary>Stores a manifest's recordings as a new version of a dataset.</summary>
internal sealed class UploadCommand : Verb
{
    private readonly Argument<string> _manifest = new("manifest")
    {
        Description = "A manifest; or a folder, in which one is drafted if there is none.",
    };
    private readonly Option<string?> _dataset = Valued<string?>("--dataset", "NAME", "The dataset's name, which studies use.");
    private readonly Option<bool> _dryRun = Flag("--dry-run", "Check every file, and send nothing.");
    private readonly Option<bool> _add = Flag("--add", "Add these rows to the last version.");
    private readonly Option<string[]> _markers = Valued<string[]>(
        "--keep-marker", "TEXT", "Send the markers with this text too; once for each. Numbers and standard codes always go.");
    private readonly Option<bool> _yes = Flag("--yes", "Go on without asking, whatever is dropped or sent.");
    private readonly ColumnOptions _columns;
    private readonly Option<bool> _json = JsonOption();
    private readonly DestinationOptions _destination;

    public UploadCommand()
        : base(
            "upload",
            "Check a manifest's recordings and store them as a dataset.",
            "biosweep upload recordings.csv --dataset lumbar --site clinic",
            "biosweep upload exports --dataset lumbar --to \"$URL\"")
    {
        Add(_manifest, _dataset, _dryRun, _add, _markers, _yes);
        _columns = new(this);
        Add(_json);
        _destination = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var request = new UploadRequest(args.GetRequiredValue(_manifest), args.GetValue(_dataset))
        {
            Add = args.GetValue(_add),
            Markers = args.GetValue(_markers) ?? [],
            Columns = _columns.Choice(args),
        };
        if (request.NeedsDraft)
        {
            ManifestDraft.Write(request.Source, terminal);
            terminal.Note("Nothing was uploaded. Check the draft, then upload the folder again with --dataset NAME, "
                + "or write a study on it with `biosweep init`.");
            return 0;
        }

        var destination = await _destination.OpenAsync(args, terminal, cancellation);
        var plan = await new UploadPlanner(destination, terminal).PlanAsync(request, cancellation);
        var isDryRun = args.GetValue(_dryRun);
        terminal.WarnAndConfirm(plan.Doubts, mayAsk: plan.NeedsConsent && !isDryRun && !args.GetValue(_yes));
        var result = isDryRun ? plan.DryRun : await new Uploader(destination, terminal).SendAsync(plan, cancellation);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(result, UploadJson.Default.UploadResult);
        }
        else
        {
            UploadView.Print(terminal, result with { Warnings = [.. result.Warnings.Except(plan.Doubts)] });
        }

        return 0;
    }
}
