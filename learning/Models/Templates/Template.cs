using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Templates;

/// <summary>A shape that stands for some training rows of one class.</summary>
/// <param name="Class">An index into the training set's classes.</param>
/// <param name="Shape">Of length 1, with a value for each column that screening kept.</param>
/// <param name="Members">The training rows whose mean it is, ascending. A classifier that was loaded has none.</param>
internal sealed record Template(int Class, double[] Shape, int[] Members)
{
    /// <summary>The templates of a fitted <c>templates</c> classifier, class by class; none for any other model.</summary>
    public static IReadOnlyList<Template> Of(Classifier classifier) => classifier.Scorer is Families families
        ? [.. families.Templates.Select(template => template with { Class = classifier.KeptClasses[template.Class] })]
        : [];

    /// <summary>The rows' mean at length 1, or null if they have no direction, as when there are none.</summary>
    public static Template? Mean(int label, Matrix rows, int[] members)
    {
        var shape = new double[rows.Columns];
        foreach (var member in members)
        {
            RowMath.Add(shape, rows.Row(member));
        }

        return RowMath.Normalise(shape) ? new(label, shape, members) : null;
    }
}
