namespace Biosweep.Signals.Formats.Spilling;

/// <summary>A sequence of bytes in pages of a <see cref="SpillFile"/>. Once it is written, threads may read it at once.</summary>
internal sealed class Spill(SpillFile file)
{
    private const int PageBytes = SpillFile.PageBytes;

    private readonly List<long> _pages = [];

    public long Length { get; private set; }

    /// <summary>Writes over its bytes, or on from its end.</summary>
    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        Length = Math.Max(Length, offset + bytes.Length);
        while ((long)_pages.Count * PageBytes < Length)
        {
            _pages.Add(file.NewPages());
        }

        for (var done = 0; done < bytes.Length;)
        {
            var (place, count) = Locate(offset + done, bytes.Length - done);
            file.Write(place, bytes.Slice(done, count));
            done += count;
        }
    }

    public void Read(long offset, Span<byte> bytes)
    {
        for (var done = 0; done < bytes.Length;)
        {
            var (place, count) = Locate(offset + done, bytes.Length - done);
            file.Read(place, bytes.Slice(done, count));
            done += count;
        }
    }

    /// <summary>Its numbers as samples.</summary>
    public Samples ToSamples(SampleCoding coding) => new Spilled(this, coding);

    private (long Place, int Count) Locate(long offset, int wanted)
    {
        var (page, within) = Math.DivRem(offset, PageBytes);
        return (_pages[(int)page] + within, (int)Math.Min(wanted, PageBytes - within));
    }

    private sealed class Spilled(Spill spill, SampleCoding coding)
        : FetchedSamples(coding, (int)(spill.Length / coding.BytesEach))
    {
        protected override void Fetch(long offset, Span<byte> bytes) => spill.Read(offset, bytes);
    }
}
