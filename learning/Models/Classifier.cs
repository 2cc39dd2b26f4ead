namespace Biosweep.Learning.Models;

/// <summary>A fitted model. It never changes, so any number of threads may use it.</summary>
public sealed class Classifier
{
    private const int FormatVersion = 1;
    private const int MostColumns = 1 << 20;
    private const int MostClasses = 1 << 12;

    private readonly ColumnChoice _columns;

    internal Classifier(Model model, ColumnChoice columns, int classes, Scorer scorer) =>
        (Model, _columns, Classes, Scorer) = (model, columns, classes, scorer);

    /// <summary>The model that was fitted.</summary>
    public Model Model { get; }

    /// <summary>How many columns a row must have, those that screening dropped included.</summary>
    public int Columns => _columns.Width;

    /// <summary>How many classes it scores.</summary>
    public int Classes { get; }

    /// <summary>The columns that screening kept, ascending; all of them without screening.</summary>
    internal IReadOnlyList<int> KeptColumns => _columns.Kept;

    internal Scorer Scorer { get; }

    /// <summary>A row of scores for each row, with a column for each class. The highest wins, and the first on a tie.</summary>
    /// <exception cref="ArgumentException">The rows have the wrong number of columns, or are not finite.</exception>
    public Matrix Score(Matrix rows, Workers? workers = null) => Scorer.Score(_columns.Take(rows), workers ?? Workers.Serial);

    /// <summary>Reads exactly the bytes that <see cref="Save"/> wrote.</summary>
    /// <exception cref="InvalidDataException">They are damaged, or come from a later version.</exception>
    internal static Classifier Load(Stream stream)
    {
        var reader = ModelReader.Open(stream, FormatVersion);
        var model = ModelCatalogue.Find(reader.ReadName())
            ?? throw new InvalidDataException("The classifier is of a model that this version does not have.");
        var (classes, width) = (reader.ReadInt(1, MostClasses), reader.ReadInt(1, MostColumns));
        var kept = reader.ReadInts(reader.ReadInt(1, width), 0, width - 1);
        for (var i = 1; i < kept.Length; i++)
        {
            ModelReader.Require(kept[i - 1] < kept[i], "its columns are out of order");
        }

        var scorer = model.Read(reader, kept.Length, classes);
        ModelReader.Require(reader.AtEnd, "it has bytes left over");
        return new Classifier(model, new(width, kept), classes, scorer);
    }

    /// <summary>Writes numbers and the model's name, never code. The stream stays open.</summary>
    internal void Save(Stream stream)
    {
        var writer = new ModelWriter();
        writer.WriteName(Model.Name);
        writer.Write([Classes, Columns, _columns.Kept.Length]);
        writer.Write(_columns.Kept);
        Scorer.Write(writer);
        writer.CopyTo(stream, FormatVersion);
    }
}
