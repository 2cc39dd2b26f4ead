namespace Biosweep.Signals.Features.Windows;

/// <summary>A set for short windows, computed many rows at a time. A value that is not finite becomes 0.</summary>
internal abstract class WindowFeatureSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : IntervalFeatureSet(name, summary, methodsPhrase, features)
{
    public override bool KeepsFlatRows => true;

    public override int FewestSamples(double rate) => 16;

    /// <summary>Writes all the set's columns for the rows that are loaded.</summary>
    public abstract void Compute(WindowLoader channels, BatchColumns columns);
}

/// <summary>A set for short windows that looks at each channel by itself.</summary>
internal abstract class ChannelWindowSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : WindowFeatureSet(name, summary, methodsPhrase, features)
{
    public override void Compute(WindowLoader channels, BatchColumns columns)
    {
        for (var channel = 0; channel < channels.Count; channel++)
        {
            Compute(channels[channel], columns.From(channel * DeclaredNames.Count));
        }
    }

    protected abstract void Compute(WindowBatch windows, BatchColumns features);
}
