namespace Biosweep.Signals.Formats.Binary;

/// <summary>
/// Decoded numbers: an array of short, int, float or double, whichever is the narrowest that holds them exactly.
/// </summary>
internal readonly record struct Numbers(Array Values)
{
    public int Length => Values.Length;

    /// <summary>Values that were written as text or computed, as 16-bit counts if they all are such.</summary>
    public static Numbers Narrowest(IReadOnlyList<double> values) =>
        new(values.All(value => value == (short)value) ? values.Select(value => (short)value).ToArray() : values.ToArray());

    /// <summary>Samples whose value is number × scale + offset, as the file states them.</summary>
    public Samples Scaled(SourceFile file, double scale, double offset = 0, int? missing = null) =>
        Math.Abs(scale) is > 1e-30 and < 1e30 && Math.Abs(offset) < 1e30
            ? ToSamples(1 / scale, offset == 0 ? 0 : -offset / scale, missing)
            : throw file.Error("The scale or the offset of a channel is zero or absurd, so its values are unknown.");

    /// <summary>Samples whose value is (number − baseline) / gain, leaving out the first <paramref name="skip"/>.</summary>
    public Samples ToSamples(double gain = 1, double baseline = 0, int? missing = null, int skip = 0, int? count = null)
    {
        var range = skip..(skip + (count ?? (Length - skip)));
        return Values switch
        {
            short[] counts => Samples.FromCounts(counts.AsMemory(range), gain, baseline, missing),
            int[] counts => Samples.FromCounts(counts.AsMemory(range), gain, baseline, missing),
            float[] values => Samples.FromStored<float>(values.AsMemory(range), new(SampleType.Float32, gain, baseline)),
            _ => Samples.FromStored<double>(((double[])Values).AsMemory(range), new(SampleType.Float64, gain, baseline)),
        };
    }

    public double[] ToDoubles() => Values as double[] ?? ToSamples().ToArray();
}
