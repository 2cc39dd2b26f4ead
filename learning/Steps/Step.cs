using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>Something that is fitted on the training rows alone, applied around the model, and saved with it.</summary>
internal abstract class Step
{
    /// <summary>Squares and sums of such values cannot overflow, so no model has to handle infinity.</summary>
    public const double Largest = 1e100;

    public static void RequireFinite(Matrix rows)
    {
        if (Elementwise.IndexBeyond(rows.Values, Largest) is >= 0 and var i)
        {
            throw new ArgumentException(
                $"Row {i / rows.Columns + 1}, column {i % rows.Columns + 1} is not a number between -1e100 and 1e100.");
        }
    }

    /// <summary>The rows as the next step, or the model, takes them. The given ones change only if they may.</summary>
    public virtual Matrix Apply(Matrix rows, bool mayOverwrite = false) => rows;

    /// <summary>The scores as the caller takes them.</summary>
    public virtual Matrix ApplyToScores(Matrix scores) => scores;

    public abstract void Write(ModelWriter writer);
}
