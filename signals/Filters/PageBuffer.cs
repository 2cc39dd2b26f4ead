using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>Holds the prepared samples that were read last and the rest of their page, for the reads that follow.</summary>
/// <param name="chain">Prepares the pages.</param>
/// <param name="room">The samples to hold, unless one read needs more. It changes the time taken, and never a value.</param>
internal sealed class PageBuffer(FilterChain chain, int room) : IDisposable
{
    /// <summary>The samples that the channels of one row hold between them: 128 MB.</summary>
    public const int SharedRoom = 1 << 24;

    private Extent? _extent;
    private Page _held;

    /// <summary>Prepared samples, which last until the next call.</summary>
    public ReadOnlyMemory<double> Read(Extent extent, int start, int length)
    {
        if (!ReferenceEquals(extent, _extent) || start < _held.Start || start >= _held.End)
        {
            Dispose();
            (_held, _extent) = (chain.PageAt(extent, start), extent);
        }
        else if (start + length <= _held.End)
        {
            return _held.Samples.Slice(start - _held.Start, length);
        }

        if (start + length > _held.End || _held.Samples.Length > Math.Max(room, 2L * length))
        {
            Slide(extent, start, length);
        }

        return _held.Samples.Slice(start - _held.Start, length);
    }

    public void Dispose()
    {
        _held.Dispose();
        (_held, _extent) = (default, null);
    }

    /// <summary>Keeps what is held from a sample on, and adds the pages that the read reaches, as far as there is room.</summary>
    private void Slide(Extent extent, int start, int length)
    {
        long pageLength = chain.PageLength(extent);
        var pageEnd = (start + length + pageLength - 1) / pageLength * pageLength;
        var end = Math.Min(Math.Min(pageEnd, chain.OutputLength(extent.SourceLength)), start + Math.Max(room, 2L * length));
        var memory = new Scratch((int)end - start);
        for (var done = _held.CopyTo(start, memory.Span); done < memory.Span.Length;)
        {
            using var page = chain.PageAt(extent, start + done);
            done += page.CopyTo(start + done, memory.Span[done..]);
        }

        _held.Dispose();
        _held = new(memory, start, memory.Memory);
    }
}
