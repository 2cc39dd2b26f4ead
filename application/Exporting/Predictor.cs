using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Steps;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Rows;

namespace Biosweep.Application.Exporting;

/// <summary>Applies an exported model to files. Safe to use from many threads.</summary>
internal sealed class Predictor(ExportedModel model, Workers workers)
{
    // Each file that is being read takes memory for its rows.
    private const int MostFilesAtOnce = 4;

    public ReadOptions Reading { get; init; } = new();

    /// <summary>The channels to use in place of the model's own choice.</summary>
    public IReadOnlyList<ChannelChoice>? Channels { get; init; }

    /// <summary>The unit of channels that state none.</summary>
    public string? Unit { get; init; }

    /// <exception cref="InputException">The model normalises, and the files are too small a sample for that.</exception>
    public async Task<FilePrediction[]> PredictAsync(
        string[] paths, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var (done, normalising) = (0, model.Card.Input.Normalise);
        var files = await Concurrently.MapAsync(
            paths,
            Math.Min(Environment.ProcessorCount, MostFilesAtOnce),
            path =>
            {
                var file = normalising is null ? Finish(Extract(path, Score)) : Extract(path, features => features);
                progress.Stage("Classifying files", Interlocked.Increment(ref done), paths.Length);
                return Task.FromResult(file);
            },
            cancellation);
        return normalising is null ? files : [.. Normalise(files, normalising, progress).Select(Score)];
    }

    // The files stand for one group of the training rows, so they have to be a sample like it.
    private IEnumerable<FilePrediction> Normalise(
        FilePrediction[] files, Normalising normalising, IProgress<ProgressUpdate> progress)
    {
        var (usable, group) = (Array.FindAll(files, file => file.Refusal is null), Wording.Few(normalising.Columns));
        var isByFile = normalising.Columns.Contains(Column.File);
        foreach (var sample in isByFile ? usable.Chunk(1) : usable.Chunk(Math.Max(usable.Length, 1)))
        {
            var rows = sample.Sum(file => file.Rows.Count);
            if (sample.Length < Math.Min(normalising.FewestRecordings, model.Card.Classes.Count)
                || rows < normalising.FewestRows / 4)
            {
                throw new InputException(
                    isByFile ? sample[0].Path : "", $"The model standardises features within each {group}, so it needs "
                    + $"a sample of one {group} with every class in it. In training that was at least "
                    + $"{Wording.Count(normalising.FewestRows, "row")} from "
                    + $"{Wording.Count(normalising.FewestRecordings, "recording")}, "
                    + $"and this is {Wording.Count(rows, "row")} from {sample.Length}. Name all those files in one command.");
            }
        }

        progress.Warn($"Features are standardised over {(isByFile ? "each file" : "all these files together")}. The classes "
            + $"are wrong unless that is a sample of one {group} with every class in it, which cannot be checked.");
        var scale = isByFile || usable.Length == 0 ? null
            : Standardiser.Fit(Matrix.Stack([.. usable.Select(file => file.Values)]));
        return files.Select(file =>
            file.Refusal is null ? file with { Values = (scale ?? Standardiser.Fit(file.Values)).Apply(file.Values) } : file);
    }

    /// <summary>A file's rows, with what <paramref name="keep"/> makes of their features, a few thousand at a time.</summary>
    private FilePrediction Extract(string path, Func<Matrix, Matrix> keep)
    {
        try
        {
            var recording = WithUnit(RecordingFile.Read(path, Reading, out var format));
            var adaptation = new Adaptation(model.Card, recording, path, Channels);
            using var extraction = FeatureExtractor.Open(recording, adaptation.Recipe);
            var (table, lead) = (extraction.Outline, adaptation.Recipe.ChannelsOf(recording)[0]);
            var parts = extraction.Parts().Select(part =>
                keep(Matrix.Join([.. part.Blocks.Select(block => RowExtraction.MatrixOf(block, adaptation.Recipe))])));
            return table.Rows is [] ? Refused(path, "No beat was found in it.") : new(path, table.Rows, Matrix.Stack([.. parts]))
            {
                Remarks =
                    [.. recording.Warnings, .. Detection(table), .. adaptation.Remarks(), .. table.Warnings, .. Brief(table)],
                Writer = WfdbAnnotationWriter.For(path, format, lead.Rate!.Value),
                Seconds = lead.Samples.Length / lead.Rate.Value,
            };
        }
        catch (RecordingFormatException unreadable) when (!MachineFault.IsBehind(unreadable))
        {
            return Refused(path, unreadable.Path == path ? unreadable.Reason : unreadable.Message);
        }
        catch (UnusableSignalException unusable)
        {
            return Refused(path, unusable.Message);
        }
    }

    private static string[] Detection(FeatureTable table) => table switch
    {
        { MissedBeats: { } missed } =>
        [
            "As in the study, its beats were detected. Against its annotations, that missed "
            + $"{Wording.Count(missed.Count, "beat")} and added {table.Rows.Count(row => row.Symbol is null)}.",
        ],
        { BeatsDetected: true } => ["It has no beat annotations, so its beats were detected."],
        _ => [],
    };

    private static string[] Brief(FeatureTable table) =>
        table.DroppedEvents.TooShort is > 0 and var count ? [$"Left out {Wording.Count(count, "event")} as too short."] : [];

    private static FilePrediction Refused(string path, string reason) => new(path, [], new(0, 0)) { Refusal = reason };

    private Recording WithUnit(Recording recording) => Unit is null ? recording : recording with
    {
        Channels = [.. recording.Channels.Select(channel =>
            Units.Normalise(channel.Unit).Unit is null ? channel with { Unit = Unit } : channel)],
    };

    private FilePrediction Score(FilePrediction file)
    {
        try
        {
            return file.Refusal is null ? Finish(file with { Values = Score(file.Values) }) : file;
        }
        catch (UnusableSignalException unusable)
        {
            return Refused(file.Path, unusable.Message);
        }
    }

    private Matrix Score(Matrix features)
    {
        try
        {
            return model.Classifier.RawScores(features, workers);
        }
        catch (ArgumentException)
        {
            throw new UnusableSignalException(
                "Its features are too large to be a body's signal. Check the file's gain and unit.");
        }
    }

    private FilePrediction Finish(FilePrediction file) => file.Refusal is not null ? file : file with
    {
        Values = model.Classifier.Steps.ApplyToScores(
            Smoothing.Vote(file.Values, new int[file.Rows.Count], model.Card.Input.Smooth ?? 1)),
        Threshold = model.Classifier.Steps.Threshold,
    };
}
