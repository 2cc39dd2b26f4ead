using System.CommandLine;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Storage.Blobs;

namespace Biosweep.Client.Commands;

/// <summary>Lists what has been uploaded.</summary>
internal sealed class DatasetsCommand : Verb
{
    private readonly Argument<string?> _name = Optional("name", "A dataset, to list all its versions.");
    private readonly Option<bool> _json = JsonOption();
    private readonly UploadUrlOption _to = new();
    private readonly PlatformOptions _platform;

    public DatasetsCommand()
        : base(
            "datasets",
            "List the datasets with their sites, subjects, classes and versions.",
            "biosweep datasets",
            "biosweep datasets lumbar")
    {
        Add(_name, _json, _to);
        _platform = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var versions = await ListAsync(args, terminal, cancellation);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(versions, HousekeepingJson.Default.Datasets);
        }
        else if (versions.Count == 0)
        {
            var isHub = _to.Url(args, _platform) is null && _platform.Hub(args) is not null;
            terminal.Say(isHub ? "This hub has no dataset that you may see." : "No dataset has been uploaded here.");
        }
        else
        {
            string[] heading = ["Dataset", "Site", "Version", "Recordings", "Subjects", "Uploaded", "Classes"];
            Listing.Print(terminal, [heading, .. versions.Select(Row)], column => column is >= 2 and <= 4);
            PrintUses(terminal, versions);
        }

        return 0;
    }

    private static void PrintUses(Terminal terminal, IReadOnlyList<ListedDataset> versions)
    {
        string[][] uses = [.. versions.SelectMany(version => (version.UsedBy ?? []).Select(use => (string[])
            [version.Name, use.User, $"{use.Experiments}", Listing.Time(use.Last)]))];
        if (versions[0].UsedBy is not null)
        {
            terminal.Say("");
            Listing.Print(
                terminal,
                uses is [] ? [["Nobody has used these through the hub."]]
                    : [["Dataset", "Used by", "Experiments", "Last"], .. uses],
                column => column == 2);
        }
    }

    private async Task<IReadOnlyList<ListedDataset>> ListAsync(
        ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        if (_to.Url(args, _platform) is { } url)
        {
            return await DatasetLister.ListAsync(new BlobStore(url), args.GetValue(_name), terminal, cancellation);
        }

        await using var platform = await _platform.OpenAsync(args, terminal, cancellation);
        return await platform.DatasetsAsync(args.GetValue(_name), cancellation);
    }

    private static string[] Row(ListedDataset dataset) =>
    [
        dataset.Name, dataset.Site, $"{dataset.Version}", $"{dataset.Recordings}", $"{dataset.Subjects}",
        Listing.Time(dataset.Uploaded),
        string.Join(", ", dataset.Classes.Select(count => $"{count.Key} {count.Value}")),
    ];
}
