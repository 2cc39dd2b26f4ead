namespace Biosweep.Signals.Features;

/// <summary>A column of a table of features.</summary>
/// <param name="Name">The feature's name, after <c>CHANNEL/</c> where several channels each have the feature.</param>
/// <param name="Feature">The feature's name alone, such as <c>sodp.q1</c>.</param>
/// <param name="Channels">The channels that its values draw on, as indices into the row's.</param>
/// <param name="UnitDependent">Whether its values change with the scale of those channels.</param>
internal sealed record FeatureColumn(string Name, string Feature, IReadOnlyList<int> Channels, bool UnitDependent);

/// <summary>How a set's columns relate to a row's channels.</summary>
internal enum ChannelUse
{
    /// <summary>Each channel has the features in turn, computed from it alone.</summary>
    Each,

    /// <summary>Each channel has the features in turn, and their values depend on the other channels too.</summary>
    EachAgainstAll,

    /// <summary>The row has the features once, computed from all the channels sample by sample.</summary>
    Together,
}
