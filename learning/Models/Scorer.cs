using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models;

/// <summary>What a model learned. It sees rows only as the <see cref="Pipeline"/> gives them, and never changes.</summary>
internal abstract class Scorer
{
    /// <summary>How much each column mattered, for models that can tell. It is not saved.</summary>
    public virtual double[]? Importance => null;

    /// <summary>A score for each row and class. No row's scores depend on the other rows.</summary>
    public abstract Matrix Score(Matrix rows, Workers workers);

    /// <summary>Writes what <see cref="Model.Read"/> reads.</summary>
    public abstract void Write(ModelWriter writer);
}
