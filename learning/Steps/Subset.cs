using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>A step that shows the model only some of so many columns or classes.</summary>
internal abstract class Subset(int count, int[] kept) : Step
{
    public int Count => count;

    /// <summary>Ascending.</summary>
    public int[] Kept => kept;

    public static int[] ReadKept(ModelReader reader, int count)
    {
        var kept = reader.ReadInts(reader.ReadInt(1, count), 0, count - 1);
        ModelReader.Require(kept.Zip(kept[1..]).All(pair => pair.First < pair.Second), "its columns or classes are out of order");
        return kept;
    }

    public override void Write(ModelWriter writer) => writer.Write([kept.Length, .. kept]);

    /// <summary>From values for those kept to values for all, with 0 for the others.</summary>
    public Matrix Widen(Matrix narrow)
    {
        var wide = kept.Length == count ? narrow : new Matrix(narrow.Rows, count);
        for (var row = 0; wide != narrow && row < narrow.Rows; row++)
        {
            for (var i = 0; i < kept.Length; i++)
            {
                wide.Row(row)[kept[i]] = narrow[row, i];
            }
        }

        return wide;
    }
}

/// <summary>Keeps the columns that passed screening.</summary>
internal sealed class ColumnSubset(int count, int[] kept) : Subset(count, kept)
{
    public override Matrix Apply(Matrix rows, bool mayOverwrite = false) =>
        Kept.Length == Count ? rows : rows.TakeColumns(Kept);
}

/// <summary>Keeps the classes that have training rows. The others score 0.</summary>
internal sealed class ClassSubset(int count, int[] kept) : Subset(count, kept)
{
    public override Matrix ApplyToScores(Matrix scores) => Widen(scores);
}
