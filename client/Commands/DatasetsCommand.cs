using System.CommandLine;
using System.Globalization;
using Biosweep.Application.Uploading;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>Lists what has been uploaded.</summary>
internal sealed class DatasetsCommand : Verb
{
    private readonly Argument<string?> _name = new("name")
    {
        Description = "A dataset, to list all its versions.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> _json = JsonOption();
    private readonly BackendOptions _backend;

    public DatasetsCommand()
        : base(
            "datasets",
            "List the datasets with their sites, subjects, classes and versions.",
            "biosweep datasets",
            "biosweep datasets lumbar")
    {
        Add(_name);
        Add(_json);
        _backend = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var backend = await _backend.OpenAsync(args, cancellation);
        var repository = new DatasetRepository(backend.Store);
        var places = await repository.FindLatestAsync(null, null, cancellation);
        if (args.GetValue(_name) is { } typed)
        {
            places = places.Any(place => place.Name == Uploader.NameOf(typed))
                ? await repository.FindAsync(Uploader.NameOf(typed), null, cancellation)
                : throw new InputException(
                    "", $"There is no dataset {typed}. {Spelling.Hint(typed, places.Select(place => place.Name))}");
        }

        var versions = new List<DatasetVersion>();
        foreach (var place in places.OrderBy(place => place.Name, StringComparer.Ordinal))
        {
            try
            {
                versions.Add(await repository.ReadAsync(place, cancellation));
            }
            catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
            {
                // What one site wrote must not hide the others.
                terminal.Warn(fault.Message);
            }
        }

        if (args.GetValue(_json))
        {
            terminal.WriteJson(json => json.WriteObjects(null, versions, version =>
            {
                json.WriteString("name", version.Name);
                DatasetSummary.Of(version.Manifest).Write(json, version.Version);
                json.WriteString("hash", version.Hash);
                json.WriteString("uploaded", version.Written);
            }));
        }
        else if (versions.Count == 0)
        {
            terminal.Say("No dataset has been uploaded here.");
        }
        else
        {
            string[] heading = ["Dataset", "Site", "Version", "Recordings", "Subjects", "Uploaded", "Classes"];
            Listing.Print(terminal, [heading, .. versions.Select(Row)], column => column is >= 2 and <= 4);
        }

        return 0;
    }

    private static string[] Row(DatasetVersion version)
    {
        var summary = DatasetSummary.Of(version.Manifest);
        return
        [
            version.Name, summary.Site, $"{version.Version}", $"{summary.Recordings}", $"{summary.Subjects}",
            version.Written.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
            string.Join(", ", summary.Classes.Select(count => $"{count.Key} {count.Value}")),
        ];
    }
}
