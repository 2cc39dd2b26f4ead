using Biosweep.Signals.Features.Ecg;

namespace Biosweep.Signals.Features;

/// <summary>A named group of features. <see cref="FeatureSets"/> lists them all.</summary>
public abstract class FeatureSet
{
    private protected FeatureSet(string name, string summary) => (Name, Summary) = (name, summary);

    /// <summary>The name that a recipe or a study file uses.</summary>
    public string Name { get; }

    /// <summary>What the set measures, in a line.</summary>
    public string Summary { get; }

    /// <summary>Whether its rows are heartbeats, rather than windows or whole recordings.</summary>
    public bool NeedsBeats => Source is BeatFeatureSet;

    /// <summary>The set that computes the values: this one, unless it is a selection from another.</summary>
    internal virtual FeatureSet Source => this;

    /// <summary>The features that it computes whose values change with the signal's scale.</summary>
    internal virtual IReadOnlyList<string> UnitDependent => [];

    /// <summary>The features' names, such as <c>sodp.q1</c>, in the order of their values.</summary>
    /// <param name="beats">The window around a beat, for the sets whose size depends on it; null for the usual one.</param>
    public abstract IReadOnlyList<string> Names(BeatWindow? beats);

    private protected static string[] Qualified(string set, IEnumerable<string> features) =>
        [.. features.Select(feature => $"{set}.{feature}")];
}

/// <summary>A set with a row for each window, or for the whole recording.</summary>
internal abstract class SegmentFeatureSet(string name, string summary, params string[] features) : FeatureSet(name, summary)
{
    private readonly string[] _names = Qualified(name, features);

    public override IReadOnlyList<string> Names(BeatWindow? beats) => _names;

    public abstract int FewestSamples(double rate);

    /// <summary>
    /// Writes one row from a segment that is long enough and not flat. NaN marks a feature that it leaves undefined.
    /// </summary>
    public abstract void Compute(Segment segment, Span<double> row);
}

/// <summary>A set with a row for each heartbeat.</summary>
internal abstract class BeatFeatureSet(string name, string summary, params string[] features) : FeatureSet(name, summary)
{
    private readonly string[] _names = Qualified(name, features);

    public override IReadOnlyList<string> Names(BeatWindow? beats) => _names;

    /// <summary>A sentence if the window does not suit the set at this rate.</summary>
    public virtual string? Check(BeatWindow window, double rate) => null;

    /// <summary>Writes the beats' rows one after another. NaN marks a feature that a beat leaves undefined.</summary>
    public abstract void Compute(BeatWindows beats, Span<double> rows);
}

/// <summary>Some features of another set, which keep their names.</summary>
internal sealed class FeatureSelection(string name, string summary, FeatureSet source, params string[] features)
    : FeatureSet(name, summary)
{
    private readonly string[] _names = Qualified(source.Name, features);

    internal override FeatureSet Source => source;

    public override IReadOnlyList<string> Names(BeatWindow? beats) => _names;
}
