using Biosweep.Signals.Features.Ecg;

namespace Biosweep.Signals.Features;

/// <summary>A set with a row for each window or event, or for the whole recording.</summary>
internal abstract class IntervalFeatureSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : FeatureSet(name, summary, methodsPhrase, features)
{
    /// <summary>Whether it has values for a row in which a channel never changes.</summary>
    public virtual bool KeepsFlatRows => false;

    public override IReadOnlyList<string> Names(BeatWindow? beats) => DeclaredNames;

    public abstract int FewestSamples(double rate);
}

/// <summary>A set that computes one row and channel at a time.</summary>
internal abstract class SegmentFeatureSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : IntervalFeatureSet(name, summary, methodsPhrase, features)
{
    /// <summary>Writes one row from a segment that the set accepts. NaN marks a feature that it leaves undefined.</summary>
    public abstract void Compute(Segment segment, Span<double> row);
}

/// <summary>A set with a row for each heartbeat.</summary>
internal abstract class BeatFeatureSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : FeatureSet(name, summary, methodsPhrase, features)
{
    public override IReadOnlyList<string> Names(BeatWindow? beats) => DeclaredNames;

    /// <summary>A sentence if the window does not suit the set at this rate.</summary>
    public virtual string? Check(BeatWindow window, double rate) => null;
}

/// <summary>
/// A set that describes a beat by its own window, and is always defined. Only the rows that are taken are computed.
/// </summary>
internal abstract class BeatWindowSet(string name, string summary, string methodsPhrase)
    : BeatFeatureSet(name, summary, methodsPhrase)
{
    public abstract void Compute(ReadOnlySpan<double> window, Span<double> row);
}

/// <summary>A set that describes each beat against the recording's others.</summary>
internal abstract class BeatSeriesSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : BeatFeatureSet(name, summary, methodsPhrase, features)
{
    /// <summary>Adds every feature.</summary>
    public abstract void Compute(BeatWindows beats, BeatColumns columns);
}

/// <summary>One channel's cells in each row of a set's values.</summary>
internal readonly struct ChannelCells(ArraySegment<double> values, int features, int channel, int channels)
{
    public Span<double> this[int row] => values.AsSpan(((row * channels) + channel) * features, features);
}
