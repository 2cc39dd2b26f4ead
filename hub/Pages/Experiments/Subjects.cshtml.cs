using Biosweep.Application.Viewing;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Studies.Text;

namespace Biosweep.Hub.Pages.Experiments;

[Needs(Operation.Results)]
internal sealed class SubjectsPage(ExperimentActions experiments, ResultActions results) : ExperimentPage(experiments, results)
{
    public TablePage Subjects() => new Table<SubjectErrors>("subjects", "Subjects")
        .Text(
            "Subject",
            one => one.Subject,
            one => To("/rows", ("subject", one.Recording), ("all", one.Wrong == 0 ? true : null)))
        .Text("Site", one => one.Site)
        .Number($"Tested {Noun}s", one => one.Rows)
        .Number("Wrong", one => one.Wrong)
        .Number("Share wrong", one => (double)one.Wrong / one.Rows, one => NumberText.Percent((double)one.Wrong / one.Rows))
        .Show(ClassifiedRow.BySubject(Results, Scores), Request);
}
