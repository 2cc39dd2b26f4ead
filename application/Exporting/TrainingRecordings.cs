using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Application.Exporting;

/// <summary>The recordings behind a model's training rows, summed up as what a new recording must be like.</summary>
internal sealed class TrainingRecordings
{
    private readonly Submission _submission;
    private readonly List<UsedRecording> _used;
    private readonly SweepRows _rows;

    public TrainingRecordings(FinishedExperiment experiment, int[] rows)
    {
        (_submission, _rows) = (experiment.Submission, experiment.Plan.Rows);
        var hasRows = new bool[_submission.Recordings.Count];
        foreach (var row in rows)
        {
            hasRows[experiment.Plan.Rows[row].Recording] = true;
        }

        _used = [.. experiment.Plan.Recordings.Where(recording => hasRows[recording.Index])];
        var subjects = _used.Select(Pinned).DistinctBy(recording => $"{recording.Site}\n{recording.Subject}");
        Size = new(rows.Length, _used.Count, subjects.Count());
    }

    public TrainingSize Size { get; }

    public async Task<ModelInput> DescribeAsync(
        IStore store, string features, IReadOnlyList<int> classes, Classifier classifier, CancellationToken cancellation)
    {
        var study = _submission.Study;
        var rates = await RatesAsync(store, _used.MinBy(recording => recording.Facts.Rate)!, cancellation);
        var needsUnit = NeedsUnit(features, rates.Length, classifier);
        return new(
            [.. _used.Select(recording => Pinned(recording).Channels).DistinctBy(choice => string.Join('\n', choice))],
            [
                .. rates.Select((rate, i) => new TrainedChannel(
                    study.Signal.Resample ?? rate,
                    rate,
                    [.. _used.Select(recording => recording.Facts.Units[i]).Distinct()],
                    needsUnit[i])
                {
                    Names = ChannelMatch.NamesToKeep(_used.Select(recording => (recording.Facts.Names?[i], Pinned(recording)))),
                }),
            ],
            study.Signal,
            study.Beats,
            _used.Min(recording => recording.Facts.Seconds))
        {
            Events = study.Rows.Kind == RowKind.Event ? study.Events : null,
            DetectBeats = study.DetectBeats,
            Symbols = study.Beats is null ? null
                : study.BySymbol ? [.. classes.Select(i => SymbolOf(study.KnownClasses[i]))] : [],
            Normalise = study.Normalise is { } columns ? Normalising(columns) : null,
            Smooth = study.Smooth,
        };
    }

    private static string SymbolOf(StudyClass known) => known.Labels.Contains(known.Name) ? known.Name : known.Labels[0];

    private Normalising Normalising(IReadOnlyList<string> columns)
    {
        var groups = new SweepDesign(_submission.Study, _submission.Recordings, _rows).NormalisingSamples();
        return new(
            columns, groups.Min(rows => rows.Length), groups.Min(rows => rows.DistinctBy(row => _rows[row].Recording).Count()));
    }

    private PinnedRecording Pinned(UsedRecording recording) => _submission.Recordings[recording.Index];

    // The plan knows the first channel's rate alone.
    private async Task<double[]> RatesAsync(IStore store, UsedRecording used, CancellationToken cancellation)
    {
        var pinned = Pinned(used);
        if (pinned.Channels.Count == 1 || used.Facts.Rates is not null)
        {
            return [.. used.Facts.Rates ?? [used.Facts.Rate]];
        }

        var recording = await StoredRecording.LoadAsync(store, pinned.Key, pinned.Bytes, cancellation);
        string?[] names = [.. recording.Channels.Select(channel => channel.Name)];
        return [.. pinned.Channels.Select(choice => recording.Channels[choice.IndexIn(names)].Rate!.Value)];
    }

    // What screening dropped does not count.
    private bool[] NeedsUnit(string features, int channels, Classifier classifier)
    {
        var columns = Study.SetsOf(features)
            .SelectMany(set => FeatureSets.Find(set)!.Columns(new string[channels], _submission.Study.Beats))
            .ToList();
        var scaled = classifier.KeptColumns.Select(kept => columns[kept]).Where(column => column.UnitDependent).ToList();
        return [.. Enumerable.Range(0, channels).Select(channel => scaled.Exists(column => column.Channels.Contains(channel)))];
    }
}
