using Biosweep.Learning.Serialization;
using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>The standardised training rows, which are all that <c>knn</c> and <c>pnn</c> learn.</summary>
internal sealed record StoredRows(Matrix Rows, int[] Labels, int Classes)
{
    /// <summary>Built when first needed. Threads that race only build it twice.</summary>
    public NeighbourSearch Search { get => field ??= NeighbourSearch.Over(Rows); init; }

    public static StoredRows Of(TrainingSet training) => new(training.Rows, training.Labels.ToArray(), training.Classes.Count);

    public static StoredRows Read(ModelReader reader, int columns, int classes)
    {
        var rows = reader.ReadMatrix(reader.ReadInt(1, int.MaxValue), columns, Standardiser.Furthest);
        return new(rows, reader.ReadInts(rows.Rows, 0, classes - 1), classes);
    }

    public void Write(ModelWriter writer)
    {
        writer.Write([Rows.Rows]);
        writer.Write(Rows.Values);
        writer.Write(Labels);
    }
}
