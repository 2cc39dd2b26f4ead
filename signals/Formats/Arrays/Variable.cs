using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Arrays;

/// <summary>Where a variable lies, as MATLAB would write it: <c>trial{2}</c> within <c>data.</c>, say.</summary>
/// <param name="Scope">The structures around it, each followed by a dot.</param>
/// <param name="Name">The name of the variable or field; empty for an array that has none.</param>
/// <param name="Index">Its place in a cell or an array of structures, with the brackets.</param>
internal sealed record VariablePath(string Scope, string Name, string Index = "")
{
    private const int LongestName = 64;

    /// <summary>The name in lower case and without punctuation, for comparing.</summary>
    public string Key { get; } = KeyOf(Name);

    public static VariablePath Of(string name, string scope = "") =>
        new(scope, name.Length > LongestName ? name[..LongestName] : name);

    public VariablePath Field(string name) => Of(name, $"{this}.");

    public VariablePath Cell(long index) => this with { Index = Sentence.Of($"{Index}{{{index + 1}}}") };

    public VariablePath Element(long index) => this with { Index = Sentence.Of($"{Index}({index + 1})") };

    public override string ToString() => Scope + Name + Index;

    private static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));
}

/// <summary>A vector or a matrix, as series along its longer side.</summary>
internal sealed record NumericVariable(VariablePath Path, Numbers[] Series)
{
    public int Length => Series[0].Length;

    /// <summary>Its numbers, one series after another.</summary>
    public double[] ToDoubles() => [.. Series.SelectMany(series => series.ToDoubles())];
}
