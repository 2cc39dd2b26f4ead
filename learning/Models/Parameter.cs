namespace Biosweep.Learning.Models;

/// <summary>What a model lets a study set. Validation, help and the study schema are all made from this.</summary>
/// <param name="Name">The key in a study file.</param>
/// <param name="Summary">One sentence, which also says what happens where there is no default.</param>
internal sealed record Parameter(string Name, string Summary)
{
    public Setting? Default { get; init; }

    /// <summary>The least and greatest numbers allowed, or null if it takes no number.</summary>
    public (double Min, double Max)? Range { get; init; }

    public bool WholeNumber { get; init; }

    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>Whether it takes a map from class to a positive number.</summary>
    public bool TakesMap { get; init; }

    /// <summary>The allowed values, to finish the sentence "It must be …".</summary>
    public string Allowed => string.Join(", or ", new[]
    {
        Range is var (min, max)
            ? FormattableString.Invariant($"a {(WholeNumber ? "whole " : "")}number from {min:0.#########} to {max:0.#########}")
            : null,
        Words.Count > 0 ? $"one of {string.Join(", ", Words)}" : null,
        TakesMap ? "a map from class to a positive number" : null,
    }.OfType<string>());

    /// <summary>A parameter that takes a whole number.</summary>
    public static Parameter Whole(string name, string summary, int min, int max, int? standard = null) =>
        Real(name, summary, min, max, standard) with { WholeNumber = true };

    /// <summary>A parameter that takes any number in a range.</summary>
    public static Parameter Real(string name, string summary, double min, double max, double? standard = null) =>
        new(name, summary) { Range = (min, max), Default = standard is null ? null : new(name, standard) };

    /// <summary>Its setting at a point, or its default; null if there is neither.</summary>
    public Setting? At(GridPoint point) => point.Find(Name) ?? Default;

    /// <summary>Its number at a point, or its default, or else <paramref name="otherwise"/>.</summary>
    public double NumberAt(GridPoint point, double otherwise = 0) => At(point)?.Number ?? otherwise;

    public int WholeAt(GridPoint point, int otherwise = 0) => (int)NumberAt(point, otherwise);

    public bool Allows(Setting setting) => setting switch
    {
        { Number: { } number } => Range is var (min, max) && number >= min && number <= max
            && (!WholeNumber || double.IsInteger(number)),
        { Word: { } word } => Words.Contains(word),
        { ByClass: { } map } => TakesMap && map.Count > 0 && map.Values.All(weight => weight > 0 && double.IsFinite(weight)),
        _ => false,
    };
}
