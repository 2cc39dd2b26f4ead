using Biosweep.Learning.Serialization;
using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Models;

/// <summary>A fitted model. It never changes, so any number of threads may use it.</summary>
public sealed class Classifier
{
    private const int FormatVersion = 1;

    private readonly Pipeline _pipeline;

    internal Classifier(Model model, Pipeline pipeline, Scorer scorer) => (Model, _pipeline, Scorer) = (model, pipeline, scorer);

    /// <summary>The model that was fitted.</summary>
    internal Model Model { get; }

    /// <summary>How many columns a row must have, those that screening dropped included.</summary>
    internal int Columns => _pipeline.Columns.Count;

    /// <summary>How many classes it scores.</summary>
    internal int Classes => _pipeline.Classes.Count;

    /// <summary>The columns that screening kept, ascending; all of them without screening.</summary>
    internal IReadOnlyList<int> KeptColumns => _pipeline.Columns.Kept;

    /// <summary>The classes that had training rows, ascending. The others always score 0.</summary>
    internal IReadOnlyList<int> KeptClasses => _pipeline.Classes.Kept;

    internal Scorer Scorer { get; }

    /// <summary>Its calibration and threshold.</summary>
    internal ScoreSteps Steps { get; private init; } = ScoreSteps.None;

    /// <summary>A row of scores for each row, with a column for each class. The highest wins, and the first on a tie.</summary>
    /// <exception cref="ArgumentException">The rows have the wrong number of columns, or are not finite.</exception>
    public Matrix Score(Matrix rows, Workers? workers = null) => Steps.ApplyToScores(RawScores(rows, workers ?? Workers.Serial));

    /// <summary>The scores before <see cref="Steps"/>, for a caller that smooths them first.</summary>
    internal Matrix RawScores(Matrix rows, Workers workers) =>
        _pipeline.ApplyToScores(Scorer.Score(_pipeline.Apply(rows), workers));

    internal Classifier With(ScoreSteps steps) => new(Model, _pipeline, Scorer) { Steps = steps };

    /// <summary>Reads exactly the bytes that <see cref="Save"/> wrote.</summary>
    /// <exception cref="InvalidDataException">They are damaged, or come from a later version.</exception>
    internal static Classifier Load(Stream stream)
    {
        var reader = ModelReader.Open(stream, FormatVersion);
        var model = ModelCatalogue.Find(reader.ReadName())
            ?? throw new InvalidDataException("The classifier is of a model that this version does not have.");
        var pipeline = Pipeline.Read(reader, model.Standardises);
        var scorer = model.Read(reader, pipeline.Columns.Kept.Length, pipeline.Classes.Kept.Length);
        var steps = ScoreSteps.Read(reader, pipeline.Classes.Count);
        ModelReader.Require(reader.AtEnd, "it has bytes left over");
        return new Classifier(model, pipeline, scorer) { Steps = steps };
    }

    /// <summary>Writes numbers and the model's name, never code. The stream stays open.</summary>
    internal void Save(Stream stream)
    {
        var writer = new ModelWriter();
        writer.WriteName(Model.Name);
        _pipeline.Write(writer);
        Scorer.Write(writer);
        Steps.Write(writer);
        writer.CopyTo(stream, FormatVersion);
    }
}
