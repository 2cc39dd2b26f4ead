using Biosweep.Application.Agent.Policy;
using Biosweep.Application.Agent.Watching;
using Biosweep.Application.Backends;
using Biosweep.Application.Uploading;
using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Signals.Formats.Annotations;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Agent.Publishing;

/// <summary>
/// Turns what a folder holds into the dataset's next version. Nobody is there to be asked, so a row that an upload would refuse
/// or ask about is held back, and the others go on.
/// </summary>
/// <param name="destination">The store, with the site's name.</param>
/// <param name="keepsSignals">Whether only descriptions are published.</param>
/// <param name="index">Learns which events were published.</param>
internal sealed class Publisher(Destination destination, bool keepsSignals, FileIndex index)
{
    private string Site => destination.Site!;

    /// <summary>Writes nothing.</summary>
    /// <exception cref="InputException">The request does not suit the manifest or the dataset.</exception>
    public async Task<Review> ReviewAsync(FolderView view, UploadRequest request, CancellationToken cancellation)
    {
        var dataset = Keys.DatasetName(request.Dataset!)!;
        var history = await new DatasetRepository(destination.Store).HistoryAsync(dataset, Site, cancellation);
        var (held, files, problems) = (new List<HeldRow>(), new List<CheckedFile>(), new List<Problem>());
        foreach (var file in view.Files)
        {
            if (ReasonToHold(file, history, request) is { } reason)
            {
                held.Add(new(file.Row, reason) { IsGrowing = file.IsGrowing });
                continue;
            }

            var (row, content) = (request.Columns.Apply(file.Row), file.Found!.Content!);
            files.Add(new(row, Site, LocalRecording.EntryOf(row, keepsSignals ? content.Kept() : content), file.Found.Warnings));
        }

        var markers = new MarkerFilter(request.Markers);
        List<Notice> warnings = [.. view.Manifest.Notices, .. markers.Warnings(files)];
        files = files.ConvertAll(file => file with { Entry = file.Entry.KeepingEvents(markers.Keeps) });
        var draft = await SiteDraft.MakeAsync(destination.Store, request, Site, files, problems, cancellation);
        if (request.Add && draft.Changes.Dropped.ToHashSet() is { Count: > 0 } replaced)
        {
            held.AddRange(files.Where(file => replaced.Contains(file.Row.File)).Select(file => new HeldRow(
                file.Row, "It would replace another subject's recording of that name. Give it a new name.")));
            files.RemoveAll(file => replaced.Contains(file.Row.File));
            draft = await SiteDraft.MakeAsync(destination.Store, request, Site, files, problems, cancellation);
        }

        problems.AddRange(request.Columns.Check([.. view.Manifest.Columns.Union(draft.EarlierColumns)]));
        problems.AddLike(request.Add ? [] : held.Select(row => row.Problem));
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }

        var suspects = IdentifierScan.Find(view.Manifest.Rows).Where(suspect => !history.HasWithdrawnColumn(suspect.Column));
        return new(request, files, held, draft, [.. suspects], [.. warnings, .. draft.Notices, .. Unlisted(view, draft)])
        {
            ToSend = request.Add ? await ChangedAsync(files, draft, cancellation) : files,
            Columns = [.. view.Manifest.Columns.Except(Column.Known).Where(column => !history.HasWithdrawnColumn(column))],
            Markers = [.. view.Files.SelectMany(file => file.Found?.Content?.Events ?? []).Select(item => item.Label).Distinct()
                .Where(label => !EventLabels.IsStandard(label))],
        };
    }

    /// <summary>Null if there is nothing new.</summary>
    /// <exception cref="InputException">Something that looks like an identifier would leave this computer.</exception>
    public async Task<UploadResult?> SendAsync(Review review, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        if (destination.IsShared && review.ToSend.Count > 0 && review.Undecided.Any())
        {
            throw new InputException(
                [.. review.Undecided.Select(suspect => new Problem("", $"Nothing is published. {suspect.Notice.Message}"))]);
        }

        // Saved first, so that the agent can answer for whatever a study can see.
        foreach (var rows in review.Files.GroupBy(file => FileSource.Of(file.Row)))
        {
            var events = rows.Select(file => EventResolver.EventOf(file.Entry)).Concat(rows.First().Entry.Content!.Events ?? []);
            index.AddEvents(rows.Key, events.Select(EventTime.Of));
        }

        index.Save();
        List<Notice> warnings =
        [
            .. review.Draft.Changes.Warnings(review.Draft.History.Name, Site, review.Request.Add),
            .. review.ToSend.DistinctBy(file => file.Row.File).SelectMany(file => file.Warnings),
        ];
        var plan = new UploadPlan(review.Request, review.ToSend, [review.Draft], Doubts: [], NeedsConsent: false, warnings);
        return review.ToSend.Count == 0 ? null : await new Uploader(destination, progress).SendAsync(plan, cancellation);
    }

    private static IEnumerable<Notice> Unlisted(FolderView view, SiteDraft draft)
    {
        var files = draft.Manifest.Entries.Select(entry => entry.File).Except(view.Files.Select(file => file.Row.File)).ToList();
        if (files.Count > 0)
        {
            yield return new("unlisted", $"The manifest no longer lists {Wording.Count(files.Count, "file")} of the dataset "
                + $"({Wording.Few(files)}). The agent drops nothing by itself: withdraw the subject, or use --once --replace.");
        }
    }

    private string? ReasonToHold(WatchedFile file, DatasetHistory history, UploadRequest request) => file switch
    {
        _ when request.Add && history is { Latest: null, WithdrawnThrough: > 0 } =>
            "The dataset was withdrawn. To put it back in use, run the agent with --once --replace.",
        { Row.Site: { } other } when Spelling.Fold(other) != Spelling.Fold(Site) =>
            $"It is from site {other}, and this agent is for {Site}.",
        _ when history.HasWithdrawn(file.Row.Subject, file.Found?.Content?.Hash) =>
            "Its subject or its recording was withdrawn, and cannot come back. Remove the row.",
        _ => file.Fault,
    };

    /// <summary>A recording's rows replace one another, so they go together.</summary>
    private async Task<List<CheckedFile>> ChangedAsync(List<CheckedFile> files, SiteDraft draft, CancellationToken cancellation)
    {
        var names = draft.Changes.Added.Union(draft.Changes.Changed).ToHashSet();
        var entries = files.Select(file => file.Entry);
        var hashes = await StoredRecording.MissingAsync(destination.Store, draft.History.Container, entries.Sent(), cancellation);
        hashes.UnionWith(entries.Where(entry => names.Contains(entry.File)).Hashes());
        return files.FindAll(file => hashes.Contains(file.Entry.Content!.Hash));
    }
}
