using System.CommandLine;
using System.Globalization;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Options;
using Biosweep.Client.Output;

namespace Biosweep.Client.Commands;

/// <summary>Lists what has been uploaded.</summary>
internal sealed class DatasetsCommand : Verb
{
    private readonly Argument<string?> _name = Optional("name", "A dataset, to list all its versions.");
    private readonly Option<bool> _json = JsonOption();
    private readonly BackendOptions _backend;

    public DatasetsCommand()
        : base(
            "datasets",
            "List the datasets with their sites, subjects, classes and versions.",
            "biosweep datasets",
            "biosweep datasets lumbar")
    {
        Add(_name, _json);
        _backend = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var backend = await _backend.OpenAsync(args, terminal, cancellation);
        var versions = await DatasetLister.ListAsync(backend.Store, args.GetValue(_name), terminal, cancellation);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(versions, HousekeepingJson.Default.Datasets);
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

    private static string[] Row(ListedDataset dataset) =>
    [
        dataset.Name, dataset.Site, $"{dataset.Version}", $"{dataset.Recordings}", $"{dataset.Subjects}",
        dataset.Uploaded.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
        string.Join(", ", dataset.Classes.Select(count => $"{count.Key} {count.Value}")),
    ];
}
