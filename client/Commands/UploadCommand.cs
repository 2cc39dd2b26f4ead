using System.CommandLine;
using System.Globalization;
using Biosweep.Application.Uploading;
using Biosweep.Application.Uploading.ManifestDrafting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;

namespace Biosweep.Client.Commands;

/// <summary>Stores a manifest's recordings as a new version of a dataset.</summary>
internal sealed class UploadCommand : Verb
{
    private const int WarningsShown = 20;

    private readonly Argument<string> _manifest = new("manifest")
    {
        Description = "A manifest; or a folder, in which one is drafted if there is none.",
    };
    private readonly Option<string?> _dataset = new("--dataset")
    {
        Description = "The dataset's name, which studies use.",
        HelpName = "NAME",
    };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Check every file, and send nothing." };
    private readonly Option<bool> _json = JsonOption();
    private readonly DestinationOptions _destination;

    public UploadCommand()
        : base(
            "upload",
            "Check a manifest's recordings and store them as a dataset.",
            "biosweep upload recordings.csv --dataset lumbar --site clinic",
            "biosweep upload exports --dataset lumbar --to \"$URL\"")
    {
        Add(_manifest);
        Add(_dataset);
        Add(_dryRun);
        Add(_json);
        _destination = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var request = new UploadRequest(args.GetRequiredValue(_manifest), args.GetValue(_dataset));
        if (request.NeedsDraft)
        {
            ManifestDraft.Write(request.Source, terminal);
            terminal.Note("Nothing was uploaded. Check the draft, then upload the folder again with --dataset NAME, "
                + "or write a study on it with `biosweep init`.");
            return 0;
        }

        var destination = await _destination.OpenAsync(args, terminal, cancellation);
        var plan = await new UploadPlanner(destination, terminal).PlanAsync(request, cancellation);
        var result =
            args.GetValue(_dryRun) ? plan.DryRun : await new Uploader(destination, terminal).SendAsync(plan, cancellation);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(result, UploadJson.Default.UploadResult);
        }
        else
        {
            Print(terminal, result);
        }

        return 0;
    }

    private static void Print(Terminal terminal, UploadResult result)
    {
        var (dataset, uploads, warnings) = result;
        var shown = Math.Max(WarningsShown, warnings.Count(warning => warning.Kind == "unreadable"));
        foreach (var warning in warnings.Take(shown))
        {
            terminal.Warn(warning.Message);
        }

        if (warnings.Count > shown)
        {
            terminal.Warn($"There are {warnings.Count - shown} more warnings; --json lists them all.");
        }

        foreach (var upload in uploads)
        {
            var outcome = upload.Version is null
                ? "Checked; nothing was sent."
                : string.Create(CultureInfo.InvariantCulture, $"Sent {upload.Sent} ({upload.SentBytes / 1e6:0.0##} MB). ")
                    + (upload.IsNew ? $"This is version {upload.Version}." : $"Version {upload.Version} is unchanged.");
            var size = $"{upload.Recordings} recordings of {upload.Subjects} subjects";
            terminal.Say($"{dataset} at {upload.Site}: {size}. {outcome}");
        }
    }
}
