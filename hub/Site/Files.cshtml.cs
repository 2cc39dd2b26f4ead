using System.Globalization;
using Biosweep.Application.Agent.Watching;
using Biosweep.Application.Contributing;
using Biosweep.Hub.Shell;
using Biosweep.Studies;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Site;

/// <summary>The manifest, as a table to fill in.</summary>
internal sealed class FilesPage(Contribution site) : SitePage
{
    /// <summary>Stands for the row in the names of the fields that set many rows.</summary>
    public const string Many = "many";

    private Dictionary<int, WatchedFile> _files = [];
    private bool _hasLabels;

    public static IReadOnlyList<(string Name, string Title)> Columns { get; } =
        [(Column.Subject, "Subject"), (Column.Label, "Label"), (Column.Rate, "Rate (Hz)")];

    public ManifestSheet Sheet { get; private set; } = null!;

    public TablePage<int> Rows { get; private set; } = null!;

    private string Here => Request.With();

    private IEnumerable<CellEdit> Cells =>
        Numbers("shown").SelectMany(row => Columns.Select(column => Edit(row, column.Name, row)));

    public static string Field(string column, object row) => Sentence.Of($"{column}-{row}");

    public bool IsTicked(int row) => Request.HasFormContentType && Numbers("ticked").Contains(row);

    public bool IsWrong(string column, object row) =>
        Problems.Count > 0 && ManifestEditor.FaultsOf(new(0, column, Typed(Field(column, row)))).Any();

    /// <summary>A few words on a row, and the style of their badge.</summary>
    public (string Text, string Style) StateOf(int row) => _files.GetValueOrDefault(row) switch
    {
        null or { Exists: false } => ("Missing", "bad"),
        { Found: null } => ("Being written", "busy"),
        { Found.Content: null } => ("Unreadable", "bad"),
        { Fault: not null } => ("Needs a rate", "bad"),
        _ when Sheet[row, Column.Subject].Length == 0 => ("Needs a subject", "bad"),
        _ when _hasLabels && Sheet[row, Column.Label].Length == 0 => ("Needs a label", "bad"),
        { Found.Warnings.Count: > 0 and var count } => (Wording.Count(count, "warning"), "warn"),
        _ => ("Ready", "good"),
    };

    public Task<IActionResult> OnPostAsync() => TryAsync(() =>
    {
        var many = Columns.Where(column => Typed(Field(column.Name, Many)).Trim().Length > 0).ToList();
        var chosen = many.Count > 0 ? Chosen() : [];
        site.Manifest.Change(
            Typed("version"), Cells.Concat(chosen.SelectMany(row => many.Select(column => Edit(row, column.Name, Many)))), []);
        return Task.FromResult(Done(Here, "The manifest is saved."));
    });

    public Task<IActionResult> OnPostRemoveAsync() => TryAsync(() =>
    {
        var chosen = Chosen();
        site.Manifest.Change(Typed("version"), Cells, chosen);
        return Task.FromResult(Done(Here, $"Took {Wording.Count(chosen.Count, "row")} out of the manifest."));
    });

    protected override async Task LoadAsync()
    {
        Rows = Show(Sheet = site.Manifest.Read());
        _hasLabels = Enumerable.Range(0, Sheet.Count).Any(row => Sheet[row, Column.Label].Length > 0);
        var located = Rows.Shown.Select(row => (Row: row, File: Sheet.Locate(row))).Where(one => one.File is not null).ToList();
        var files = await site.CheckAsync(located.ConvertAll(one => one.File!), Aborted);
        _files = located.Select(one => one.Row).Zip(files).ToDictionary();
    }

    private TablePage<int> Show(ManifestSheet sheet) => Columns
        .Aggregate(
            new Table<int>("rows", "Recordings") { PageSize = 50 }.Text("File", row => sheet[row, Column.File]),
            (table, column) => table.Text(column.Title, row => sheet[row, column.Name]))
        .Show([.. Enumerable.Range(0, sheet.Count)], Request);

    private CellEdit Edit(int row, string column, object from) => new(row, column, Typed(Field(column, from)));

    private List<int> Chosen() =>
        (Typed("scope") == "all" ? [.. Show(site.Manifest.Read()).Found] : Numbers("ticked")) is [_, ..] rows
        ? rows
        : throw new InputException("", "Nothing was saved. Tick the rows that you mean, or choose all of them.");

    private List<int> Numbers(string field) =>
        [.. Request.Form[field].Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out var row) ? row : -1)];
}
