namespace Biosweep.Studies;

/// <summary>What a threshold between two classes has to reach on training rows: a sensitivity or else a specificity.</summary>
/// <param name="Sensitivity">The share of the positive class's rows to give that class.</param>
/// <param name="Specificity">The share of the other rows not to give it.</param>
/// <param name="Class">The positive class; null for the second.</param>
internal sealed record ThresholdRule(double? Sensitivity, double? Specificity, string? Class)
{
    /// <summary>The positive class's index, or −1 if none has its name.</summary>
    public int PositiveAmong(IReadOnlyList<StudyClass> classes) =>
        Class is null ? 1 : classes.Select(known => known.Name).ToList().IndexOf(Class);
}
