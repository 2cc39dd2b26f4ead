using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>A channel that is ready for features. Disposing it lends its memory to the next, and ends its stretches.</summary>
internal sealed class PreparedChannel(Channel source, double rate, Scratch memory) : IDisposable
{
    private Scratch _memory = memory;

    /// <summary>The rate of the prepared samples.</summary>
    public double Rate => rate;

    /// <summary>The rate in the file.</summary>
    public double SourceRate => source.Rate.GetValueOrDefault();

    /// <summary>The rate that turns times into places: <see cref="Rate"/>, unless resampling missed it by enough to drift.</summary>
    public required double Clock { get; init; }

    /// <summary>In order of time; there is at least one.</summary>
    public required IReadOnlyList<Stretch> Stretches { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The first of the longest stretches.</summary>
    public Stretch Longest => Stretches.MaxBy(stretch => stretch.Samples.Length)!;

    /// <summary>The place in a stretch of the sample that lies <paramref name="sourceOffset"/> of the file's samples into it.</summary>
    public int Place(double sourceOffset) => (int)Math.Floor((sourceOffset * Clock / SourceRate) + 0.5);

    /// <summary>The inverse of <see cref="Place"/>.</summary>
    public int SourceOffset(int place) => (int)Math.Floor((place * SourceRate / Clock) + 0.5);

    /// <summary>Whether the file holds one value throughout these prepared samples, which show only the filters' ringing then.</summary>
    public bool IsFlat(Stretch stretch, int start, int length)
    {
        var from = Math.Min(SourceOffset(start), stretch.SourceLength);
        var to = Math.Min(SourceOffset(start + length), stretch.SourceLength);
        return StretchReader.IsFlat(source.Samples, stretch.SourceStart + from, to - from);
    }

    public void Dispose()
    {
        _memory.Dispose();
        _memory = default;
    }
}

/// <summary>A part of a channel with no gap in it.</summary>
/// <param name="Samples">The values.</param>
/// <param name="Seconds">The time of the first, from the start of the recording.</param>
/// <param name="SourceStart">The first one's place among the file's samples.</param>
/// <param name="SourceLength">The number of the file's samples that it covers.</param>
internal sealed record Stretch(Memory<double> Samples, double Seconds, int SourceStart, int SourceLength);
