using Biosweep.Application.Browsing;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Storage.Datasets;
using Biosweep.Studies.Datasets;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Datasets;

[Needs(Operation.View)]
internal sealed class DatasetPage(BrowsingActions browsing) : ShellPage
{
    private const int MostColumns = 4;

    [FromRoute]
    public string Name { get; set; } = "";

    [FromRoute]
    public string? Part { get; set; }

    [FromQuery]
    public string? Site { get; set; }

    [FromQuery]
    public int? Version { get; set; }

    public DatasetChoice Choice => new(Name, Site, Version);

    public DatasetContents Contents { get; private set; } = null!;

    public QualityProgress? Quality { get; private set; }

    public IReadOnlyList<TablePage> Tables { get; private set; } = [];

    protected override async Task LoadAsync()
    {
        (Contents, var versions) = await browsing.OpenAsync(Choice, Aborted);
        Tables = Part switch
        {
            null => [Recordings()],
            "subjects" => [Subjects()],
            "classes" => [Classes()],
            "sites" => [Sites(), Versions(versions)],
            "quality" => [Findings(Quality = await browsing.CheckAsync(Contents))],
            _ => throw NoSuchPage(),
        };
    }

    private TablePage<DatasetRecording> Recordings()
    {
        var table = new Table<DatasetRecording>("recordings", "Recordings")
            .Text("File", one => one.Entry.File, one => Links.Recording(Choice, one))
            .Text("Site", one => one.Site)
            .Text("Subject", one => one.Entry.Subject)
            .Text("Label", one => one.Entry.Label);
        foreach (var column in Contents.Columns.Take(MostColumns))
        {
            table.Text(column, one => one.Entry.Columns.GetValueOrDefault(column));
        }

        return table
            .Number("Channels", one => one.Entry.Content?.Channels.Count)
            .Number("Rate", one => one.Rate, one => one.Rate is { } rate ? Sentence.Of($"{rate:0.##} Hz") : "")
            .Number("Length", one => one.Seconds, one => one.Seconds is { } seconds ? Formats.Duration(seconds) : "")
            .Text(
                "Signal",
                one => one.Entry.Content switch { null => "unreadable", { IsKept: true } => "kept at its site", _ => "stored" },
                style: one => one.Entry.Content is null ? "bad" : "plain")
            .Show(Contents.Recordings, Request);
    }

    private TablePage<DatasetSubject> Subjects() => new Table<DatasetSubject>("subjects", "Subjects")
        .Text("Subject", one => one.Code, one => Search($"{one.Site} {one.Code}"))
        .Text("Site", one => one.Site)
        .Text("Classes", one => one.Classes)
        .Number("Recordings", one => one.Recordings)
        .Number("Length", one => one.Seconds, one => Formats.Duration(one.Seconds))
        .Show(Contents.Subjects, Request);

    private TablePage<DatasetClass> Classes() => new Table<DatasetClass>("classes", "Classes")
        .Text("Label", one => one.Label)
        .Number("Subjects", one => one.Subjects)
        .Number("Recordings", one => one.Recordings)
        .Number("Labelled recordings, beats or events", one => one.Count)
        .Show(Contents.Classes, Request);

    private TablePage<DatasetSummary> Sites() => new Table<DatasetSummary>("sites", "Sites")
        .Text("Site", one => one.Site)
        .Text("Classes", one => Wording.Few(one.Classes.Select(label => $"{label.Key} ({Formats.Count(label.Value)})"), 5))
        .Number("Version", one => one.Version)
        .Number("Subjects", one => one.Subjects)
        .Number("Recordings", one => one.Recordings)
        .Number("Unreadable", one => one.Unreadable)
        .Show(Contents.Sites, Request);

    private TablePage<StoredVersion> Versions(IEnumerable<StoredVersion> all) => new Table<StoredVersion>("versions", "Versions")
        .Text(
            "Version",
            one => Sentence.Of($"Version {one.Version}"),
            one => Links.Dataset(new(Name, one.History.Site, one.Version)))
        .Text("Site", one => one.History.Site)
        .Text(
            "Standing",
            one => one == one.History.Latest ? "latest" : "earlier",
            style: one => one == one.History.Latest ? "good" : "plain")
        .Time("Uploaded", one => one.Written)
        .Show([.. all.OrderByDescending(one => one.Written)], Request);

    private TablePage<QualityFinding> Findings(QualityProgress progress) => new Table<QualityFinding>("findings", "Findings")
        .Text("File", one => one.Recording.Entry.File, one => Links.Recording(Choice, one.Recording))
        .Text("Site", one => one.Recording.Site)
        .Text("Channel", one => one.Channel)
        .Text("Kind", one => one.Kind, style: one => one.Kind is "unreadable" or "damaged" ? "bad" : "warn")
        .Text("What was found", one => one.Message)
        .Show(progress.Findings, Request);

    private string Search(string words) =>
        Address.Of($"/datasets/{Contents.Name}", ("site", Site), ("version", Version), ("recordings-search", words));
}
