using System.Globalization;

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

    /// <summary>Whether it describes a strip of ECG by the beats within it.</summary>
    internal bool DescribesStrips => Source is StripFeatureSet;

    /// <summary>Completes "Each window was described by …" in a paper's methods.</summary>
    internal string MethodsPhrase { get; }

    /// <summary>The set that computes the values: this one, unless it is a selection from another.</summary>
    internal FeatureSet Source { get; }

    internal virtual ChannelUse ChannelUse => ChannelUse.Each;

    /// <summary>Whether its values are the signal's samples, so that they give the waveform back.</summary>
    internal virtual bool HoldsSamples => false;

    /// <summary>Those of its names whose values change with the signal's scale.</summary>
    internal IReadOnlyList<string> UnitDependent => [.. _names.Where(name => Declaration(name)!.UnitDependent)];

    private protected IReadOnlyList<string> DeclaredNames => _names;

    /// <summary>The features' names for one channel, such as <c>sodp.q1</c>, in the order of their values.</summary>
    /// <param name="beats">The window around a beat, for the sets whose size depends on it; null for the usual one.</param>
    public abstract IReadOnlyList<string> Names(BeatWindow? beats);

    /// <summary>The names of a <see cref="FeatureBlock"/> of so many channels.</summary>
    internal virtual IReadOnlyList<string> Names(BeatWindow? beats, int channels) => Names(beats);

    /// <summary>How many times a row of so many channels holds the block's names.</summary>
    internal int Repeats(int channels) => ChannelUse == ChannelUse.Together ? 1 : channels;

    /// <summary>The number of <see cref="Columns"/>.</summary>
    internal int Width(int channels, BeatWindow? beats) => Repeats(channels) * Names(beats, channels).Count;

    /// <summary>The set's columns in a row of the channels with these names.</summary>
    internal IReadOnlyList<FeatureColumn> Columns(IReadOnlyList<string> channels, BeatWindow? beats)
    {
        var (names, repeats) = (Names(beats, channels.Count), Repeats(channels.Count));
        int[] all = [.. Enumerable.Range(0, channels.Count)];
        return
        [
            .. from channel in all.Take(repeats)
               let drawsOn = ChannelUse == ChannelUse.Each ? [channel] : all
               from name in names
               select new FeatureColumn(
                   repeats == 1 ? name : $"{channels[channel]}/{name}", name, drawsOn, Declaration(name)!.UnitDependent),
        ];
    }

    /// <summary>The unit of a feature, such as <c>mV/s</c> or <c>unitless</c>.</summary>
    /// <param name="feature">Such as <c>sodp.q1</c>.</param>
    /// <param name="signalUnit">What to call the unit of the samples.</param>
    internal string UnitOf(string feature, string signalUnit) =>
        (Declaration(feature)?.Unit ?? Feature.Unitless).Replace(Feature.SignalUnit, signalUnit, StringComparison.Ordinal);

    /// <summary>The set of just one of this set's features, such as <c>mav</c>, or null if it has no such feature.</summary>
    internal FeatureSet? Pick(string feature) =>
        (Array.Find(_features, own => own.Name == feature) ?? Numbered(feature)) is { } found
            ? new FeatureSelection(
                $"{Name}.{feature}", $"One feature of {Name}.", $"the feature {feature} of {Name}", Source, found)
            : null;

    /// <summary>For a set that numbers its features instead of listing them: the feature of this name, if it can exist.</summary>
    private protected virtual Feature? Numbered(string name) => null;

    /// <summary>The whole number that the text is the shortest form of, or null.</summary>
    private protected static int? Number(string text) =>
        text is not ['0', _, ..] && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private Feature? Declaration(string name) => Array.IndexOf(Source._names, name) is >= 0 and var index
        ? Source._features[index]
        : Source.Numbered(name[(name.IndexOf('.', StringComparison.Ordinal) + 1)..]);
}

/// <summary>Some features of another set, which keep their names and units.</summary>
internal sealed class FeatureSelection(
    string name, string summary, string methodsPhrase, FeatureSet source, params Feature[] features)
    : FeatureSet(name, summary, methodsPhrase, features, source)
{
    internal override ChannelUse ChannelUse => Source.ChannelUse;

    public override IReadOnlyList<string> Names(BeatWindow? beats) => DeclaredNames;
}
