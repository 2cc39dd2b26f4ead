using System.Globalization;

namespace Biosweep.Signals.Features.Events;

/// <summary>The order in which labels are listed: numbers first, by value, then the others by their characters' codes.</summary>
internal static class LabelOrder
{
    public static IComparer<string> Comparer { get; } = Comparer<string>.Create((a, b) =>
        Value(a).CompareTo(Value(b)) is not 0 and var order ? order : string.CompareOrdinal(a, b));

    private static double Value(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : double.PositiveInfinity;
}
