namespace Biosweep.Learning.Models;

/// <summary>A fitted model. It never changes, so any number of threads may use it.</summary>
public sealed class Classifier
{
    private const int FormatVersion = 1;

    private readonly Scope _scope;

    internal Classifier(Model model, Scope scope, Scorer scorer) => (Model, _scope, Scorer) = (model, scope, scorer);

    /// <summary>The model that was fitted.</summary>
    internal Model Model { get; }

    /// <summary>How many columns a row must have, those that screening dropped included.</summary>
    internal int Columns => _scope.Columns;

    /// <summary>How many classes it scores.</summary>
    internal int Classes => _scope.Classes;

    /// <summary>The columns that screening kept, ascending; all of them without screening.</summary>
    internal IReadOnlyList<int> KeptColumns => _scope.KeptColumns;

    /// <summary>The classes that had training rows, ascending. The others always score 0.</summary>
    internal IReadOnlyList<int> KeptClasses => _scope.KeptClasses;

    internal Scorer Scorer { get; }

    /// <summary>A row of scores for each row, with a column for each class. The highest wins, and the first on a tie.</summary>
    /// <exception cref="ArgumentException">The rows have the wrong number of columns, or are not finite.</exception>
    public Matrix Score(Matrix rows, Workers? workers = null) =>
        _scope.Widen(new(Scorer.Score(_scope.Narrow(rows), workers ?? Workers.Serial), null)).Scores;

    /// <summary>Reads exactly the bytes that <see cref="Save"/> wrote.</summary>
    /// <exception cref="InvalidDataException">They are damaged, or come from a later version.</exception>
    internal static Classifier Load(Stream stream)
    {
        var reader = ModelReader.Open(stream, FormatVersion);
        var model = ModelCatalogue.Find(reader.ReadName())
            ?? throw new InvalidDataException("The classifier is of a model that this version does not have.");
        var scope = Scope.Read(reader);
        var scorer = model.Read(reader, scope.KeptColumns.Length, scope.KeptClasses.Length);
        ModelReader.Require(reader.AtEnd, "it has bytes left over");
        return new Classifier(model, scope, scorer);
    }

    /// <summary>Writes numbers and the model's name, never code. The stream stays open.</summary>
    internal void Save(Stream stream)
    {
        var writer = new ModelWriter();
        writer.WriteName(Model.Name);
        _scope.Write(writer);
        Scorer.Write(writer);
        writer.CopyTo(stream, FormatVersion);
    }
}
