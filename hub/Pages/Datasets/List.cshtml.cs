using Biosweep.Application.Browsing;
using Biosweep.Application.Housekeeping;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Storage.Access;

namespace Biosweep.Hub.Pages.Datasets;

[Needs(Operation.Datasets)]
internal sealed class DatasetsPage(Caller caller, BrowsingActions browsing, DatasetActions datasets) : ShellPage
{
    public TablePage Datasets { get; private set; } = null!;

    /// <summary>Only a contributor is told.</summary>
    public TablePage? Uses { get; private set; }

    protected override async Task LoadAsync()
    {
        var mayOpen = caller.Person.May(Operation.View);
        Datasets = new Table<DatasetContents>("datasets", mayOpen ? "All datasets" : $"What site {caller.Person.Site} holds")
            .Text("Name", one => one.Name, one => mayOpen ? Links.Dataset(new(one.Name)) : null)
            .Text("Sites", one => Wording.Few(one.Sites.Select(site => site.Site)))
            .Text("Classes", one => Wording.Few(one.Classes.Select(label => label.Label), 4))
            .Number("Subjects", one => one.Subjects.Count)
            .Number("Recordings", one => one.Recordings.Count)
            .Number("Length", one => one.Seconds, one => Formats.Duration(one.Seconds))
            .Time("Last upload", one => one.Versions.Max(version => version.Written))
            .Show(await browsing.ListAsync(Aborted), Request);
        if (caller.Person.Role == Role.Contributor)
        {
            var listed = await datasets.ListAsync(typed: null, Aborted);
            Uses = new Table<(string Dataset, DatasetUse Use)>("uses", "Who used it") { Empty = "Nobody has yet." }
                .Text("Dataset", one => one.Dataset)
                .Text("Person", one => one.Use.User)
                .Number("Experiments", one => one.Use.Experiments)
                .Time("Last used", one => one.Use.Last)
                .Show([.. listed.SelectMany(one => one.UsedBy ?? [], (one, use) => (one.Name, use))], Request);
        }
    }
}
