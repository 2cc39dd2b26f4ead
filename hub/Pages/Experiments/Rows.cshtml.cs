using Biosweep.Application.Viewing;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Pages.Recordings;
using Biosweep.Hub.Shell;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Experiments;

/// <summary>The test rows of a cell of the confusion matrix, or those that were wrong, each drawn in its signal.</summary>
[Needs(Operation.View)]
internal sealed class RowsPage(ExperimentActions experiments, ResultActions results, SignalActions signals)
    : ExperimentPage(experiments, results)
{
    private const int Columns = 400, MostChannels = 2;
    private const double SecondsAroundBeat = 2;

    [FromQuery]
    public int? Truth { get; set; }

    [FromQuery]
    public int? Predicted { get; set; }

    /// <summary>The index of any recording of the one subject to show.</summary>
    [FromQuery]
    public int? Subject { get; set; }

    /// <summary>Whether those that were right are shown too.</summary>
    [FromQuery]
    public bool All { get; set; }

    public PinnedRecording? Whose { get; private set; }

    public TablePage<ClassifiedRow> Rows { get; private set; } = null!;

    public List<DrawnRow> Drawn { get; } = [];

    public bool IsOnlyWrong => !All && (Truth is null || Predicted is null);

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        var recordings = Results.Experiment.Submission.Recordings;
        Whose = Subject is { } index ? recordings.ElementAtOrDefault(index) ?? throw NoSuchPage() : null;
        var rows = ClassifiedRow.Of(Results, Scores).Where(row =>
            row.Truth == (Truth ?? row.Truth) && row.Predicted == (Predicted ?? row.Predicted) && (row.IsWrong || !IsOnlyWrong)
            && (Whose is null || IsOfSubject(recordings[row.Recording])));
        Rows = new Table<ClassifiedRow>("rows", $"{Noun}s") { PageSize = 12 }.Show([.. rows], Request);
        foreach (var row in Rows.Shown)
        {
            Drawn.Add(await DrawAsync(new(row, recordings[row.Recording])));
        }

        bool IsOfSubject(PinnedRecording recording) => (recording.Site, recording.Subject) == (Whose!.Site, Whose.Subject);
    }

    private async Task<DrawnRow> DrawAsync(DrawnRow drawn)
    {
        var row = drawn.Row;
        try
        {
            var recording = await signals.OpenAsync(Status.Id, row.Recording, row.Variant, isRaw: false, Aborted);
            if (recording.Viewer is not { } viewer)
            {
                return drawn with { Absence = recording.Absence };
            }

            var (start, end) = recording.ExtentOf(row.Origin);
            var around = recording.Recipe!.Beats is null ? end - start : SecondsAroundBeat;
            var (from, to) = (Math.Max(0, start - around), Math.Min(viewer.Seconds, end + around));
            var lanes = await viewer.LanesAsync(recording.UsualChannelsShown.Take(MostChannels), from, to, Columns);
            var isWhole = start <= from && end >= to;
            return drawn with
            {
                Drawing = new(from, to, viewer.Seconds, lanes)
                {
                    IsSmall = true,
                    Mark = isWhole ? null : (start, end),
                    Events = recording.Events,
                    Beats = recording.Recipe.Beats is null ? [] : viewer.AnnotatedBeats,
                },
                Href = Address.Of(
                    Links.Experiment(Status.Id, Sentence.Of($"/recordings/{row.Recording}")),
                    [
                        ("variant", row.Variant > 0 ? row.Variant : null),
                        .. new[] { ("from", from), ("span", to - from), ("mark", start), ("mark", end) }
                            .Take(isWhole ? 2 : 4).Select(one => (one.Item1, (object?)Math.Round(one.Item2, 6))),
                    ]),
            };
        }
        catch (DamagedBlobException)
        {
            return drawn with { Absence = "Its signal is gone from the store, or damaged." };
        }
    }
}

internal sealed record DrawnRow(ClassifiedRow Row, PinnedRecording Source)
{
    public SignalDrawing? Drawing { get; init; }

    /// <summary>The same place in the whole recording.</summary>
    public string? Href { get; init; }

    /// <summary>Why there is no drawing.</summary>
    public string? Absence { get; init; }
}
