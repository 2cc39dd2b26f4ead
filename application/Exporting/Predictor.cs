using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Exporting;

/// <summary>Applies an exported model to files. Safe to use from many threads.</summary>
internal sealed class Predictor(ExportedModel model, Workers workers)
{
    // Each file that is being read is held in memory whole.
    private const int MostFilesAtOnce = 4;

    public ReadOptions Reading { get; init; } = new();

    /// <summary>The channels to use in place of the model's own choice.</summary>
    public IReadOnlyList<ChannelChoice>? Channels { get; init; }

    /// <summary>The unit of channels that state none.</summary>
    public string? Unit { get; init; }

    public Task<FilePrediction[]> PredictAsync(string[] paths, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var done = 0;
        return Concurrently.MapAsync(
            paths,
            Math.Min(Environment.ProcessorCount, MostFilesAtOnce),
            path =>
            {
                var prediction = Predict(path);
                progress.Stage("Classifying files", Interlocked.Increment(ref done), paths.Length);
                return Task.FromResult(prediction);
            },
            cancellation);
    }

    public FilePrediction Predict(string path)
    {
        try
        {
            var recording = WithUnit(RecordingFile.Read(path, Reading));
            var adaptation = new Adaptation(model.Card, recording, Channels);
            var table = FeatureExtractor.Extract(recording, adaptation.Recipe);
            string[] detected = table.BeatsDetected ? ["It has no beat annotations, so its beats were detected."] : [];
            return new(path, table.Rows, Score(table))
            {
                Remarks = [.. recording.Warnings, .. detected, .. adaptation.Remarks(), .. table.Warnings],
            };
        }
        catch (RecordingFormatException unreadable)
        {
            return Refused(path, unreadable.Path == path ? unreadable.Reason : unreadable.Message);
        }
        catch (UnusableSignalException unusable)
        {
            return Refused(path, unusable.Message);
        }
    }

    private static FilePrediction Refused(string path, string reason) => new(path, [], new(0, 0)) { Refusal = reason };

    private Recording WithUnit(Recording recording) => Unit is null ? recording : recording with
    {
        Channels = [.. recording.Channels.Select(channel =>
            Units.Normalise(channel.Unit).Unit is null ? channel with { Unit = Unit } : channel)],
    };

    private Matrix Score(FeatureTable table)
    {
        var rows = table.Rows.Count;
        var features = Matrix.Join(
            [.. table.Blocks.Select(block => new Matrix(rows, block.Values.Length / rows, block.Values.ToArray()))]);
        try
        {
            return model.Classifier.Score(features, workers);
        }
        catch (ArgumentException)
        {
            throw new UnusableSignalException(
                "Its features are too large to be a body's signal. Check the file's gain and unit.");
        }
    }
}

/// <summary>A score for each of a file's rows and each class, or the reason why the file has no rows.</summary>
internal sealed record FilePrediction(string Path, IReadOnlyList<RowOrigin> Rows, Matrix Scores)
{
    public IReadOnlyList<string> Remarks { get; init; } = [];

    public string? Refusal { get; init; }

    public int ClassOf(int row) => ConfusionMatrix.Winner(Scores.Row(row));
}
