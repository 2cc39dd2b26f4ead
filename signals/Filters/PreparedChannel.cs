namespace Biosweep.Signals.Filters;

/// <summary>
/// A channel that is ready for features, of any length. It filters as it is read, so only one thread may use it at a time.
/// </summary>
internal sealed class PreparedChannel(SampleReader reader, PageBuffer buffer) : IDisposable
{
    /// <summary>The rate of the prepared samples.</summary>
    public required double Rate { get; init; }

    /// <summary>The rate in the file.</summary>
    public required double SourceRate { get; init; }

    /// <summary>
    /// The rate for turning times into samples: <see cref="Rate"/>, or the rate that resampling really gives if the two
    /// would drift half a sample apart.
    /// </summary>
    public required double Clock { get; init; }

    /// <summary>In order of time; there is at least one.</summary>
    public required IReadOnlyList<Stretch> Stretches { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Whether no stretch ever changes its value.</summary>
    public required bool IsFlatThroughout { get; init; }

    /// <summary>The first of the longest stretches.</summary>
    public Stretch Longest => Stretches.MaxBy(stretch => stretch.Length)!;

    /// <summary>Copies of the samples between two times, in seconds: a piece for each stretch that has any.</summary>
    public List<SignalPiece> Between(double start, double end) =>
    [
        .. from stretch in Stretches
           let first = FirstFrom(stretch, Math.Max(start, stretch.Seconds))
           let length = FirstFrom(stretch, Math.Max(end, stretch.Seconds)) - first
           where length > 0
           select new SignalPiece(stretch.Seconds + (first / Clock), Clock, stretch.Read(first, length).ToArray()),
    ];

    /// <summary>
    /// The place in a stretch of the sample that lies <paramref name="sourceOffset"/> of the file's samples into it.
    /// </summary>
    public int Place(double sourceOffset) => (int)Math.Floor((sourceOffset * Clock / SourceRate) + 0.5);

    /// <summary>The place of a stretch's first sample at or after a time within it, or its length if there is none.</summary>
    public int FirstFrom(Stretch stretch, double seconds) =>
        (int)Math.Min(Math.Ceiling(Math.Round((seconds - stretch.Seconds) * Clock, 4)), stretch.Length);

    /// <summary>The inverse of <see cref="Place"/>.</summary>
    public int SourceOffset(int place) => (int)Math.Floor((place * SourceRate / Clock) + 0.5);

    /// <summary>
    /// Whether the file holds one value throughout these prepared samples, which then show only the filters' ringing.
    /// </summary>
    public bool IsFlat(Stretch stretch, int start, int length)
    {
        var from = Math.Min(SourceOffset(start), stretch.Extent.SourceLength);
        var to = Math.Min(SourceOffset(start + length), stretch.Extent.SourceLength);
        return reader.IsFlat(stretch.Extent.SourceStart + from, to - from);
    }

    /// <summary>Returns its buffer to the pool. It can still be read afterwards.</summary>
    public void Dispose() => buffer.Dispose();
}

/// <summary>A prepared part of a channel, with no gap in it.</summary>
internal sealed class Stretch(Extent source, int length, PageBuffer buffer)
{
    /// <summary>The file's samples that it is made of.</summary>
    public Extent Extent => source;

    /// <summary>The time of its first sample, from the start of the recording.</summary>
    public double Seconds => source.Seconds;

    public int Length => length;

    /// <summary>A copy of all its samples.</summary>
    public ReadOnlyMemory<double> Samples => field.IsEmpty ? field = Read(0, Length).ToArray() : field;

    /// <summary>
    /// Some samples, with no copy. They last until the channel is read again; reading in order of time is fastest.
    /// </summary>
    public ReadOnlyMemory<double> Read(int start, int count) => buffer.Read(source, start, count);
}

/// <summary>A part of a prepared channel with no gap in it, from the time <paramref name="Start"/>.</summary>
internal sealed record SignalPiece(double Start, double Rate, double[] Samples);
