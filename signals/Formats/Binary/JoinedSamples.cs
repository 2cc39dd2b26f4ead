using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>
/// A channel made of pieces, each with its own scale. Whatever no piece covers is missing, and takes no memory.
/// </summary>
internal sealed class JoinedSamples : Samples
{
    private readonly IReadOnlyList<(int Start, Samples Samples)> _pieces;
    private readonly int[] _ends;

    private JoinedSamples(IReadOnlyList<(int Start, Samples Samples)> pieces, int length)
        : base(SharedCoding(pieces))
    {
        (_pieces, Length) = ([.. pieces.Where(piece => piece.Samples.Length > 0)], length);
        _ends = [.. _pieces.Select(piece => piece.Start + piece.Samples.Length)];
    }

    public override int Length { get; }

    /// <summary>Joins pieces that are in order, do not overlap and end within <paramref name="length"/>.</summary>
    public static Samples Of(IReadOnlyList<(int Start, Samples Samples)> pieces, int length) =>
        pieces is [(0, var only)] && only.Length == length ? only : new JoinedSamples(pieces, length);

    public override void CopyTo(int start, Span<double> destination)
    {
        destination.Fill(double.NaN);
        foreach (var (piece, from, place) in Within(start, destination.Length))
        {
            piece.CopyTo(from, destination[place]);
        }
    }

    internal override void CopyStored(int start, Span<byte> destination)
    {
        switch (Coding)
        {
            case { Type: SampleType.Int16, Missing: { } missing }:
                CopyCounts(start, MemoryMarshal.Cast<byte, short>(destination), (short)missing);
                break;
            case { Type: SampleType.Int32, Missing: { } missing }:
                CopyCounts(start, MemoryMarshal.Cast<byte, int>(destination), missing);
                break;
            default:
                CopyTo(start, MemoryMarshal.Cast<byte, double>(destination));
                break;
        }
    }

    // Counts stay counts where one scale serves them all, and has a mark for the gaps.
    private static SampleCoding SharedCoding(IReadOnlyList<(int Start, Samples Samples)> pieces) =>
        pieces is [(_, { Coding: { Missing: not null } coding }), ..] && pieces.All(piece => piece.Samples.Coding == coding)
            ? coding
            : new(SampleType.Float64);

    private void CopyCounts<T>(int start, Span<T> counts, T missing)
        where T : unmanaged
    {
        counts.Fill(missing);
        foreach (var (piece, from, place) in Within(start, counts.Length))
        {
            piece.CopyStored(from, MemoryMarshal.AsBytes(counts[place]));
        }
    }

    /// <summary>The pieces that reach into a range, each with its first sample there and its place in the range.</summary>
    private IEnumerable<(Samples Piece, int From, Range Place)> Within(int start, int count)
    {
        CheckRange(start, count);
        var found = Array.BinarySearch(_ends, start);
        for (var i = found < 0 ? ~found : found + 1; i < _ends.Length && _pieces[i].Start < start + count; i++)
        {
            var (from, to) = (Math.Max(start, _pieces[i].Start), Math.Min(start + count, _ends[i]));
            yield return (_pieces[i].Samples, from - _pieces[i].Start, (from - start)..(to - start));
        }
    }
}
