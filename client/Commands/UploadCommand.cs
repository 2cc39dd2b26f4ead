using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Uploading;
using Biosweep.Application.Uploading.ManifestDrafting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Storage;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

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
        var path = args.GetRequiredValue(_manifest);
        if (Directory.Exists(path) && !File.Exists(Path.Combine(path, ManifestWriter.FileName)))
        {
            ManifestDraft.Write(path, terminal);
            terminal.Note("Nothing was uploaded. Check the draft, then upload the folder again with --dataset NAME, "
                + "or write a study on it with `biosweep init`.");
            return 0;
        }

        var problems = new List<Problem>();
        var dataset = Uploader.NameOf(args.GetValue(_dataset) ?? "");
        if (dataset is null)
        {
            problems.Add(new("", $"Name the dataset with --dataset, in {Keys.NameRule}."));
        }

        var destination = await _destination.OpenAsync(args, cancellation);
        var manifestPath = Directory.Exists(path) ? Path.Combine(path, ManifestWriter.FileName) : path;
        var manifest = ManifestReader.Read(manifestPath, problems) ?? throw new InputException(problems);
        var site = destination.Site;
        problems.AddLike(manifest.Rows
            .Where(row => site is not null && row.Site is not null && Spelling.Fold(row.Site) != Spelling.Fold(site))
            .Select(row => new Problem(row.Place, $"{row.File} is from site {row.Site}, and this upload is for {site}.")));

        var uploader = new Uploader(destination.Store, terminal);
        var files = await uploader.CheckAsync(
            manifest.Rows, row => site ?? row.Site ?? Manifest.DefaultSite, problems, cancellation);
        if (problems.Count == 0 && files.All(file => file.Entry.Content is null))
        {
            problems.AddLike(files.Select(file => new Problem(file.Row.Place, $"{file.Row.File}: {file.Entry.Fault}")));
        }

        var withdrawals = new Withdrawals(destination.Store);
        var restored = dataset is null ? [] : await withdrawals.CheckUploadAsync(dataset, files, problems, cancellation);
        if (problems.Count > 0 || dataset is null)
        {
            throw new InputException(problems);
        }

        if (!args.GetValue(_dryRun))
        {
            await destination.ClaimAsync(cancellation);
        }

        var uploads = args.GetValue(_dryRun)
            ? [.. Uploader.ManifestsOf(files).Select(checkedOnly => new SiteUpload(checkedOnly, null, false, 0, 0))]
            : await uploader.SendAsync(dataset, files, cancellation);

        var ofFiles = files.SelectMany(file => file.Warnings).OrderBy(warning => warning.Kind == "quality");
        Notice[] warnings = [.. restored, .. manifest.Notices, .. ofFiles];
        if (args.GetValue(_json))
        {
            terminal.WriteJson(json => Write(json, dataset, uploads, warnings));
        }
        else
        {
            Print(terminal, dataset, uploads, warnings);
        }

        return 0;
    }

    private static void Print(Terminal terminal, string dataset, IReadOnlyList<SiteUpload> uploads, Notice[] warnings)
    {
        var shown = Math.Max(WarningsShown, warnings.Count(warning => warning.Kind == "unreadable"));
        foreach (var warning in warnings.Take(shown))
        {
            terminal.Warn(warning.Message);
        }

        if (warnings.Length > shown)
        {
            terminal.Warn($"There are {warnings.Length - shown} more warnings; --json lists them all.");
        }

        foreach (var upload in uploads)
        {
            var summary = DatasetSummary.Of(upload.Manifest);
            var outcome = upload.Version is null
                ? "Checked; nothing was sent."
                : string.Create(CultureInfo.InvariantCulture, $"Sent {upload.Sent} ({upload.SentBytes / 1e6:0.0##} MB). ")
                    + (upload.IsNew ? $"This is version {upload.Version}." : $"Version {upload.Version} is unchanged.");
            var size = $"{summary.Recordings} recordings of {summary.Subjects} subjects";
            terminal.Say($"{dataset} at {upload.Manifest.Site}: {size}. {outcome}");
        }
    }

    private static void Write(Utf8JsonWriter json, string dataset, IReadOnlyList<SiteUpload> uploads, Notice[] warnings)
    {
        json.WriteStartObject();
        json.WriteString("dataset", dataset);
        json.WriteObjects("sites", uploads, upload =>
        {
            DatasetSummary.Of(upload.Manifest).Write(json, upload.Version);
            json.WriteNumber("sent", upload.Sent);
            json.WriteNumber("sent_bytes", upload.SentBytes);
        });
        json.WriteNotices("warnings", warnings);
        json.WriteEndObject();
    }
}
