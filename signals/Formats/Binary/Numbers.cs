using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>Decoded numbers: short, int, float or double, whichever is the narrowest that holds them exactly.</summary>
/// <param name="Raw">The numbers, each as its own value.</param>
internal readonly record struct Numbers(Samples Raw)
{
    public int Length => Raw.Length;

    public SampleType Type => Raw.Coding.Type;

    public static Numbers Of<T>(T[] values)
        where T : unmanaged => new(Samples.FromStored<T>(values, SampleCoding.Of<T>()));

    /// <summary>Values that were written as text or computed, as 16-bit counts if they all are such.</summary>
    public static Numbers Narrowest(IReadOnlyList<double> values) => values.All(value => value == (short)value)
        ? Of(values.Select(value => (short)value).ToArray())
        : Of(values.ToArray());

    /// <summary>Samples whose value is number × scale + offset, as the file states them.</summary>
    public Samples Scaled(SourceFile file, double scale, double offset = 0, int? missing = null) =>
        Math.Abs(scale) is > 1e-30 and < 1e30 && Math.Abs(offset) < 1e30
            ? ToSamples(1 / scale, offset == 0 ? 0 : -offset / scale, missing)
            : throw file.Error("The scale or the offset of a channel is zero or absurd, so its values are unknown.");

    /// <summary>Samples whose value is (number − baseline) / gain, leaving out the first <paramref name="skip"/>.</summary>
    public Samples ToSamples(double gain = 1, double baseline = 0, int? missing = null, int skip = 0, int? count = null) =>
        Raw.Slice(skip, count ?? (Length - skip), new(Type, gain, baseline, Type <= SampleType.Int32 ? missing : null));

    public double[] ToDoubles() => Raw.ToArray();

    /// <summary>Fills <paramref name="numbers"/>, which must be of their own type.</summary>
    public void CopyTo<T>(int start, Span<T> numbers)
        where T : unmanaged => Raw.CopyStored(start, MemoryMarshal.AsBytes(numbers));
}
