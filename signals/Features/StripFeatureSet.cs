namespace Biosweep.Signals.Features;

/// <summary>A set that describes a stretch of ECG by its samples and its beats. No row is dropped for want of beats.</summary>
internal abstract class StripFeatureSet(string name, string summary, string methodsPhrase, params Feature[] features)
    : SegmentFeatureSet(name, summary, methodsPhrase, features)
{
    /// <summary>The value of what cannot be measured, from which a model can learn that a strip is too noisy.</summary>
    protected const double Unmeasured = -1;

    protected const int FewestBeats = 5;

    public override bool KeepsFlatRows => true;

    public override int FewestSamples(double rate) => 2;

    public sealed override void Compute(Segment segment, Span<double> row)
    {
        row.Fill(Unmeasured);
        Measure(segment, row);
        foreach (ref var value in row)
        {
            value = double.IsFinite(value) ? value : Unmeasured;
        }
    }

    /// <summary>Writes the features that the strip allows, and leaves the others.</summary>
    protected abstract void Measure(Segment strip, Span<double> row);

    /// <summary>The share of the values that pass a test.</summary>
    protected static double Share(double[] values, Func<double, bool> test) => (double)values.Count(test) / values.Length;
}
