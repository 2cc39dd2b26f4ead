namespace Biosweep.Signals.Features;

/// <summary>A feature as its set declares it. A name alone declares one that has no unit.</summary>
/// <param name="Name">Without the set's name.</param>
/// <param name="Unit">For an axis. <see cref="SignalUnit"/> in it stands for the unit of the samples.</param>
internal sealed record Feature(string Name, string Unit = Feature.Unitless)
{
    public const string Unitless = "unitless";
    public const string SignalUnit = "{signal}";

    /// <summary>Whether its value changes with the signal's scale: by default, whether its unit holds the signal's.</summary>
    public bool UnitDependent { get; init; } = Unit.Contains(SignalUnit, StringComparison.Ordinal);

    public static implicit operator Feature(string name) => new(name);

    /// <summary>Several features of one unit.</summary>
    public static Feature[] In(string unit, params string[] names) => Array.ConvertAll(names, name => new Feature(name, unit));
}
