using Biosweep.Application.Agent.Publishing;
using Biosweep.Application.Contributing;
using Biosweep.Application.Uploading;
using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Hub.Shell;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Site;

/// <summary>Shows exactly what would leave the site, takes the choices on it, and sends it.</summary>
internal sealed class SendPage(Contribution site) : SitePage
{
    public Contribution Site => site;

    /// <summary>Null while the manifest is unfinished.</summary>
    public Review? Review { get; private set; }

    /// <summary>What the command line has decided, which the page cannot change.</summary>
    public UploadRequest Fixed => site.Agent.Settings.Upload;

    public static string Field(string column) => $"column:{column}";

    public Suspect? SuspectOf(string column) => Review!.Suspects.FirstOrDefault(suspect => suspect.Column == column);

    /// <summary>
    /// A column for each thing that is sent. What is suspected has a badge, and a word for those who cannot see it.
    /// </summary>
    public TablePage Leaving()
    {
        var table = new Table<DatasetEntry>("leaving", "What will leave this site");
        var entries = Review!.ToSend.Select(file => file.Entry).ToList();
        Add("File", Column.File, entry => entry.File);
        Add("Subject", Column.Subject, entry => entry.Subject);
        Add("Label", Column.Label, entry => entry.Label);
        var columns = entries.SelectMany(entry => entry.Columns.Keys).Intersect(Review.Draft.Manifest.ColumnNames());
        foreach (var column in columns)
        {
            Add(column, column, entry => entry.Columns.GetValueOrDefault(column));
        }

        return table.Text("Channels", entry => Descriptions.Channels(entry.Content!))
            .Text("Beats and events", entry => Descriptions.Annotations(entry.Content!))
            .Number("Signal", entry => entry.Content!.Bytes, entry => Descriptions.Signal(entry.Content!))
            .Show(entries, Request);

        void Add(string title, string column, Func<DatasetEntry, string?> cell)
        {
            var (suspect, cells) = (SuspectOf(column), SuspectOf(column)?.Cells?.ToHashSet());
            table.Text(
                suspect is null ? title : $"{title} (suspected)",
                cell,
                style: entry => suspect is not null && cells?.Contains(cell(entry) ?? "") != false ? "warn" : null);
        }
    }

    /// <summary>Choices that were changed and not saved change the digest, so nothing goes that the table did not show.</summary>
    public Task<IActionResult> OnPostAsync() => TryAsync(async () =>
    {
        await ChooseAsync();
        await site.StartSendingAsync(Typed("digest"), Aborted);
        return LocalRedirect("/send/progress");
    });

    public Task<IActionResult> OnPostChooseAsync() => TryAsync(async () =>
    {
        await ChooseAsync();
        return Done("/send", "The choices are saved, and the table below follows them.");
    });

    protected override async Task LoadAsync()
    {
        try
        {
            Review = site.Manifest.Read().Count > 0 ? await site.ReviewAsync(Aborted) : null;
        }
        catch (InputException unfinished)
        {
            Problems = unfinished.Problems;
        }
    }

    private async Task ChooseAsync()
    {
        var review = await site.ReviewAsync(Aborted);
        site.Agent.State.Choices.Write(new(
            [.. review.Columns.Where(column => Choice(column) == "drop")],
            [.. review.Suspects.Select(suspect => suspect.Column).Where(column => Choice(column) == "keep")],
            [.. review.Markers.Intersect(Request.Form["marker"].OfType<string>())]));

        // The form has no field for a column that the command line decided on.
        string Choice(string column) => Typed(Field(column), review.Request.Columns.Drops(column) ? "drop" : "");
    }
}
