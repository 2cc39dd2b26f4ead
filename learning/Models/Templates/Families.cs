using System.Buffers;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models.Neighbours;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Templates;

/// <summary>Each class's templates. All have length 1, so the nearest one is the one with the largest dot product.</summary>
internal sealed class Families(Template[][] byClass) : Scorer
{
    /// <summary>Even a template opposite to the row beats a class that has none.</summary>
    private const double Least = 1e-300;

    public IEnumerable<Template> Templates => byClass.SelectMany(family => family);

    /// <summary>The rows at length 1.</summary>
    public static Matrix Directions(Matrix rows, bool mayOverwrite = false)
    {
        var directions = mayOverwrite ? rows : rows.Copy();
        for (var i = 0; i < rows.Rows; i++)
        {
            RowMath.Normalise(directions.Row(i));
        }

        return directions;
    }

    /// <summary>The families whose templates are the means of these groups of rows, given class by class.</summary>
    public static Families FromGroups(Matrix rows, int[][][] groups) => new([.. groups.Select((own, label) =>
        own.Select(members => Template.Mean(label, rows, members)).OfType<Template>().ToArray())]);

    public static Families Read(ModelReader reader, int columns, int classes)
    {
        var byClass = new Template[classes][];
        for (var label = 0; label < classes; label++)
        {
            var shapes = reader.ReadMatrix(reader.ReadInt(0, int.MaxValue), columns, largest: 2);
            byClass[label] = new Template[shapes.Rows];
            for (var i = 0; i < shapes.Rows; i++)
            {
                byClass[label][i] = new(label, shapes.Row(i).ToArray(), []);
            }
        }

        return new(byClass);
    }

    public override Matrix Score(Matrix rows, Workers workers) => ScoreDirections(Directions(rows), workers);

    /// <summary>Scores rows that already have length 1.</summary>
    public Matrix ScoreDirections(Matrix rows, Workers workers)
    {
        var scores = new Matrix(rows.Rows, byClass.Length);
        var room = ArrayPool<double>.Shared.Rent(byClass.Max(family => family.Length) * rows.Columns);
        foreach (var family in byClass.Where(family => family.Length > 0))
        {
            var shapes = new Matrix(family.Length, rows.Columns, room, family.Length * rows.Columns);
            for (var i = 0; i < family.Length; i++)
            {
                family[i].Shape.CopyTo(shapes.Row(i));
            }

            NeighbourSearch.Over(shapes).Find(rows, 1, workers, (row, nearest) =>
            {
                var template = family[nearest[0].Row];
                var similarity = RowMath.Dot(rows.Row(row), template.Shape);
                scores.Row(row)[template.Class] = Math.Clamp((1 + similarity) / 2, Least, 1);
            });
        }

        ArrayPool<double>.Shared.Return(room);
        return scores;
    }

    public override void Write(ModelWriter writer)
    {
        foreach (var family in byClass)
        {
            writer.Write([family.Length]);
            foreach (var template in family)
            {
                writer.Write(template.Shape);
            }
        }
    }
}
