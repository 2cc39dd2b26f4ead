using Biosweep.Studies.Experiments;
using Biosweep.Studies.Manifests;

namespace Biosweep.Studies.OwnFeatures;

/// <summary>
/// A manifest's column as features: its number, or an indicator for each category. A blank is NaN in all of them.
/// </summary>
internal sealed class ColumnFeature
{
    private readonly string _column;
    private readonly ColumnValues _values;

    /// <param name="set">Such as <c>column.age</c>.</param>
    /// <param name="recordings">All those whose labels are in the study's classes.</param>
    public ColumnFeature(string set, IEnumerable<PinnedRecording> recordings)
    {
        _column = OwnSetNames.FeatureOf(set)!;
        _values = new(_column, recordings.Select(recording => recording.Cell(_column)));
        Names = HasCategories ? _values.Categories.ConvertAll(category => $"{set}={category}") : [set];
    }

    public IReadOnlyList<string> Names { get; }

    private bool HasCategories => _values is { IsNumeric: false, IsEmpty: false };

    public double[] ValuesOf(PinnedRecording recording)
    {
        var cell = recording.Cell(_column);
        var own = _values.CategoryOf(cell);
        return HasCategories
            ? [.. _values.Categories.Select(category => own is null ? double.NaN : category == own ? 1 : 0)]
            : [_values.NumberOf(cell) ?? double.NaN];
    }
}
