namespace Biosweep.Learning.Models.Neighbours;

/// <summary>The standardised training rows, which are all that <c>knn</c> and <c>pnn</c> learn.</summary>
internal sealed record Exemplars(Standardiser Scale, Matrix Rows, int[] Labels, int Classes)
{
    /// <summary>Built when first needed. Threads that race only build it twice.</summary>
    public NeighbourSearch Search => field ??= NeighbourSearch.Over(Rows);

    public static Exemplars Of(TrainingSet training)
    {
        var scale = Standardiser.Fit(training.Rows);
        return new(scale, scale.Apply(training.Rows), training.Labels.ToArray(), training.Classes.Count);
    }

    public static Exemplars Read(ModelReader reader, int columns, int classes)
    {
        var scale = Standardiser.Read(reader, columns);
        var rows = reader.ReadMatrix(reader.ReadInt(1, int.MaxValue), columns, Standardiser.Furthest);
        return new(scale, rows, reader.ReadInts(rows.Rows, 0, classes - 1), classes);
    }

    public void Write(ModelWriter writer)
    {
        Scale.Write(writer);
        writer.Write([Rows.Rows]);
        writer.Write(Rows.Values);
        writer.Write(Labels);
    }
}
