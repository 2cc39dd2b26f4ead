using Biosweep.Signals.Features.Ecg;

namespace Biosweep.Signals.Features;

/// <summary>A named group of features. <see cref="FeatureSets"/> lists them all.</summary>
public abstract class FeatureSet
{
    private readonly Feature[] _features;
    private readonly string[] _names;

    private protected FeatureSet(string name, string summary, string methodsPhrase, Feature[] features, FeatureSet? source = null)
    {
        (Name, Summary, MethodsPhrase, Source) = (name, summary, methodsPhrase, source ?? this);
        _features = features;
        _names = Array.ConvertAll(features, feature => $"{Source.Name}.{feature.Name}");
    }

    /// <summary>The name that a recipe or a study file uses.</summary>
    public string Name { get; }

    /// <summary>What the set measures, in a line.</summary>
    public string Summary { get; }

    /// <summary>Whether its rows are heartbeats, rather than windows or whole recordings.</summary>
    public bool NeedsBeats => Source is BeatFeatureSet;

    /// <summary>Completes "Each window was described by …" in a paper's methods.</summary>
    internal string MethodsPhrase { get; }

    /// <summary>The set that computes the values: this one, unless it is a selection from another.</summary>
    internal FeatureSet Source { get; }

    /// <summary>The names of its features whose values change with the signal's scale.</summary>
    internal IReadOnlyList<string> UnitDependent => [.. _names.Where(name => Declaration(name).UnitDependent)];

    /// <summary>The features' names, such as <c>sodp.q1</c>, in the order of their values.</summary>
    /// <param name="beats">The window around a beat, for the sets whose size depends on it; null for the usual one.</param>
    public abstract IReadOnlyList<string> Names(BeatWindow? beats);

    /// <summary>The unit of a feature, such as <c>mV/s</c> or <c>unitless</c>.</summary>
    /// <param name="feature">One of <see cref="Names"/>.</param>
    /// <param name="signalUnit">What to call the unit of the samples.</param>
    internal string UnitOf(string feature, string signalUnit) =>
        Declaration(feature).Unit.Replace(Feature.SignalUnit, signalUnit, StringComparison.Ordinal);

    private protected IReadOnlyList<string> DeclaredNames => _names;

    // A set that numbers its features, as shape does, declares none.
    private Feature Declaration(string name) =>
        Array.IndexOf(Source._names, name) is >= 0 and var index ? Source._features[index] : new(name);
}

/// <summary>A set with a row for each window, or for the whole recording.</summary>
internal abstract class SegmentFeatureSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : FeatureSet(name, summary, methodsPhrase, features)
{
    public override IReadOnlyList<string> Names(BeatWindow? beats) => DeclaredNames;

    public abstract int FewestSamples(double rate);

    /// <summary>
    /// Writes one row from a segment that is long enough and not flat. NaN marks a feature that it leaves undefined.
    /// </summary>
    public abstract void Compute(Segment segment, Span<double> row);
}

/// <summary>A set with a row for each heartbeat.</summary>
internal abstract class BeatFeatureSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : FeatureSet(name, summary, methodsPhrase, features)
{
    public override IReadOnlyList<string> Names(BeatWindow? beats) => DeclaredNames;

    /// <summary>A sentence if the window does not suit the set at this rate.</summary>
    public virtual string? Check(BeatWindow window, double rate) => null;

    /// <summary>Writes the beats' rows one after another. NaN marks a feature that a beat leaves undefined.</summary>
    public abstract void Compute(BeatWindows beats, Span<double> rows);
}

/// <summary>Some features of another set, which keep their names and units.</summary>
internal sealed class FeatureSelection(
    string name, string summary, string methodsPhrase, FeatureSet source, params Feature[] features)
    : FeatureSet(name, summary, methodsPhrase, features, source)
{
    public override IReadOnlyList<string> Names(BeatWindow? beats) => DeclaredNames;
}
