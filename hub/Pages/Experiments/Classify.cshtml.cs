using Biosweep.Application.Exporting;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Reports;
using Biosweep.Studies.Text;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Experiments;

[Needs(Operation.Files)]
internal sealed class ClassifyPage(ExperimentActions experiments, ResultActions results, LaptopActions laptop)
    : ExperimentPage(experiments, results)
{
    [FromQuery]
    public string? Folder { get; set; }

    [FromQuery(Name = "file")]
    public string? Chosen { get; set; }

    [FromQuery]
    public double? Rate { get; set; }

    [FromQuery]
    public string? Unit { get; set; }

    [FromQuery]
    public int? Trial { get; set; }

    [FromQuery]
    public string? Subject { get; set; }

    public FolderListing Listing { get; private set; } = null!;

    public FittedModel? Fitted { get; private set; }

    public FilePrediction? Prediction { get; private set; }

    public async Task<IActionResult> OnGetCsvAsync()
    {
        await LoadAsync();
        if (Prediction is null)
        {
            return Page();
        }

        var csv = new MemoryStream();
        await NamedFile.OfCsv("", PredictionTable.Of(Fitted!.Model.Card, [Prediction]).Write).WriteAsync(csv);
        return File(csv.ToArray(), "text/csv", "predictions.csv");
    }

    public TablePage Rows(FilePrediction file, IReadOnlyList<string> classes)
    {
        var table = new Table<int>("rows", $"Each {Noun}")
            .Number("Time", row => file.Rows[row].Seconds, row => Sentence.Of($"{file.Rows[row].Seconds:0.###} s"))
            .Text("Predicted", row => classes[file.ClassOf(row)]);
        foreach (var (label, name) in classes.Index())
        {
            table.Number($"Score of {name}", row => file.Values[row, label], row => NumberText.Area(file.Values[row, label]));
        }

        return table.Show([.. Enumerable.Range(0, file.Rows.Count)], Request);
    }

    protected override async Task LoadAsync()
    {
        Listing = await laptop.ListAsync(Folder) with
        {
            FileHref = file => Request.With(("file", file.Path), ("rows-page", null)),
        };
        await base.LoadAsync();
        Prediction = Chosen is null ? null : await TryReadAsync(async () =>
        {
            Fitted = await ResultActions.ModelAsync(Status, new(TaskNumber, Trial, Subject), Aborted);
            return await laptop.ClassifyAsync(Fitted.Model, Chosen, Rate, Unit, Aborted);
        });
    }
}
