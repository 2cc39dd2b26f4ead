using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>Something that is fitted on the training rows alone, applied around the model, and saved with it.</summary>
internal abstract class Step
{
    /// <summary>The rows as the next step, or the model, takes them. The given ones are not changed.</summary>
    public virtual Matrix Apply(Matrix rows) => rows;

    /// <summary>The scores as the caller takes them.</summary>
    public virtual Matrix ApplyToScores(Matrix scores) => scores;

    public abstract void Write(ModelWriter writer);
}
