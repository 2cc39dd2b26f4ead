using System.Globalization;

namespace Biosweep.Learning.Models;

/// <summary>Values for some of a model's parameters, in the order written. The others keep their defaults.</summary>
/// <param name="Settings">The values.</param>
public sealed record GridPoint(IReadOnlyList<Setting> Settings)
{
    /// <summary>The setting of the named parameter, or null where it keeps its default.</summary>
    internal Setting? Find(string name) => Settings.FirstOrDefault(setting => setting.Name == name);

    /// <summary>Such as <c>trees=100, weights=balanced</c>.</summary>
    public override string ToString() => string.Join(", ", Settings);
}

/// <summary>A parameter's value: a number, a word, or a number for each class.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Number">The value, if it is a number.</param>
/// <param name="Word">The value, if it is a word.</param>
/// <param name="ByClass">The value, if it maps class names to numbers.</param>
public sealed record Setting(
    string Name,
    double? Number = null,
    string? Word = null,
    IReadOnlyDictionary<string, double>? ByClass = null)
{
    /// <summary>The value as a study file would spell it.</summary>
    internal string Text => Word ?? Number?.ToString(CultureInfo.InvariantCulture)
        ?? $"{{{string.Join(", ", ByClass?.Select(pair => FormattableString.Invariant($"{pair.Key}: {pair.Value}")) ?? [])}}}";

    /// <summary>Such as <c>trees=100</c>.</summary>
    public override string ToString() => $"{Name}={Text}";
}
