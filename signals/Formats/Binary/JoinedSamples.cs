using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>
/// A channel made of pieces, each with its own scale. Whatever no piece covers is missing, and takes no memory.
/// </summary>
internal sealed class JoinedSamples : Samples
{
    private readonly IReadOnlyList<(int Start, Samples Samples)> _pieces;
    private Array? _stored;

    private JoinedSamples(IReadOnlyList<(int Start, Samples Samples)> pieces, int length)
        : base(SharedCoding(pieces)) => (_pieces, Length) = (pieces, length);

    public override int Length { get; }

    internal override ReadOnlySpan<byte> Bytes => (_stored ??= Store()) switch
    {
        short[] counts => MemoryMarshal.AsBytes(counts.AsSpan()),
        int[] counts => MemoryMarshal.AsBytes(counts.AsSpan()),
        var values => MemoryMarshal.AsBytes(((double[])values).AsSpan()),
    };

    /// <summary>Joins pieces that are in order, do not overlap and end within <paramref name="length"/>.</summary>
    public static Samples Of(IReadOnlyList<(int Start, Samples Samples)> pieces, int length) =>
        pieces is [(0, var only)] && only.Length == length ? only : new JoinedSamples(pieces, length);

    public override void CopyTo(int start, Span<double> destination)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(destination.Length, Length - start);
        destination.Fill(double.NaN);
        foreach (var (first, piece) in _pieces)
        {
            var (from, to) = (Math.Max(start, first), Math.Min(start + destination.Length, first + piece.Length));
            if (from < to)
            {
                piece.CopyTo(from - first, destination[(from - start)..(to - start)]);
            }
        }
    }

    // Counts stay counts where one scale serves them all, and has a mark for the gaps.
    private static SampleCoding SharedCoding(IReadOnlyList<(int Start, Samples Samples)> pieces) =>
        pieces is [(_, { Coding: { Missing: not null } coding }), ..] && pieces.All(piece => piece.Samples.Coding == coding)
            ? coding
            : new(SampleType.Float64);

    private Array Store() => Coding switch
    {
        { Type: SampleType.Int16, Missing: { } missing } => Counts((short)missing),
        { Type: SampleType.Int32, Missing: { } missing } => Counts(missing),
        _ => ToArray(),
    };

    private T[] Counts<T>(T missing)
        where T : unmanaged
    {
        var counts = GC.AllocateUninitializedArray<T>(Length);
        Array.Fill(counts, missing);
        foreach (var (start, piece) in _pieces)
        {
            piece.Bytes.CopyTo(MemoryMarshal.AsBytes(counts.AsSpan(start)));
        }

        return counts;
    }
}
