using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>A recipe's band-pass, notch and resampling, run on one page of a stretch at a time.</summary>
/// <remarks>
/// A page is filtered with margins in which the filters' start-up transient decays below rounding error. Pages lie on a fixed
/// grid, so a sample has one value, whatever is read with it or before it.
/// </remarks>
internal sealed class FilterChain
{
    /// <summary>A stretch of up to so many of the file's samples is one page.</summary>
    public const int LongestWhole = 1 << 20;

    // With the usual margins this still fits a pooled array of 1 MB.
    private const int ShortestPage = 120_000;
    private const int MarginsInPage = 16;

    private readonly StretchReader _reader;
    private readonly List<ZeroPhaseFilter> _filters = [];
    private readonly long _margin;
    private readonly SignalRecipe _recipe;
    private (Extent? Extent, bool IsFlat) _latest;

    public FilterChain(StretchReader reader, SignalRecipe recipe, double rate)
    {
        (_reader, _recipe) = (reader, recipe);
        if (recipe.Band is { } band)
        {
            _filters.Add(new(Biquad.Butterworth(band, rate)));
        }

        for (var multiple = 1; multiple <= (recipe.Harmonics ?? 1) && multiple * recipe.Notch < rate / 2; multiple++)
        {
            _filters.Add(new(Biquad.Notch(multiple * recipe.Notch!.Value, rate)));
        }

        foreach (var filter in _filters)
        {
            _margin = Math.Max(_margin, filter.Memory);
            Shortest = Math.Max(Shortest, filter.Padding + 1);
        }

        Resampler = Resampler.For((recipe.Resample ?? rate) / rate);
    }

    public Resampler? Resampler { get; }

    /// <summary>The fewest samples that an extent must have.</summary>
    public int Shortest { get; } = 2;

    /// <summary>The number of prepared samples that so many of the file's give.</summary>
    public long OutputLength(long sourceLength) => Resampler?.OutputLength(sourceLength) ?? sourceLength;

    /// <summary>The prepared samples in each of an extent's pages. The last may have fewer.</summary>
    public int PageLength(Extent extent) => (int)OutputLength(extent.SourceLength <= LongestWhole
        ? extent.SourceLength
        : Math.Min(extent.SourceLength, Math.Max(ShortestPage, MarginsInPage * _margin)));

    /// <summary>Prepares the page that holds a sample.</summary>
    public Page PageAt(Extent extent, int sample)
    {
        var start = sample - (sample % PageLength(extent));
        var length = (int)Math.Min(PageLength(extent), OutputLength(extent.SourceLength) - start);
        if (Resampler is null)
        {
            return Filter(extent, start, length);
        }

        var cover = Resampler.Cover(start, length);
        using var input = Filter(extent, cover.InputStart - (_recipe.Causal ? Resampler.LookAhead : 0), cover.InputLength);
        var output = new Scratch(cover.OutputLength);
        Resampler.Apply(input.Samples.Span, output.Span);
        return new(output, start, output.Memory.Slice(start - cover.OutputStart, length));
    }

    /// <summary>Filters the samples from <paramref name="start"/> on. Those beyond the extent are zero.</summary>
    private Page Filter(Extent extent, int start, int length)
    {
        var from = (int)Math.Max(start - _margin, 0);
        var to = (int)Math.Min(start + length + _margin, extent.SourceLength);
        var origin = Math.Min(from, start & -Lanes.Count);
        var memory = new Scratch(Math.Max(to, start + length) - origin);
        memory.Span[..(from - origin)].Clear();
        memory.Span[(to - origin)..].Clear();

        var samples = memory.Span[(from - origin)..(to - origin)];
        _reader.ReadFilled(extent.SourceStart + from, samples);

        // A band-pass leaves nothing of a constant, and features would describe its rounding errors.
        if (_recipe.Band is not null && IsFlat(extent))
        {
            samples.Clear();
        }

        foreach (var filter in _filters)
        {
            if (_recipe.Causal)
            {
                filter.ApplyForwards(samples);
            }
            else
            {
                filter.Apply(samples);
            }
        }

        return new(memory, start, memory.Memory.Slice(start - origin, length));
    }

    private bool IsFlat(Extent extent)
    {
        if (!ReferenceEquals(extent, _latest.Extent))
        {
            _latest = (extent, _reader.Values.IsFlat(extent.SourceStart, extent.SourceLength));
        }

        return _latest.IsFlat;
    }
}

/// <summary>Successive samples of a stretch, from the one at <paramref name="Start"/>, in borrowed memory.</summary>
internal readonly record struct Page(Scratch Memory, int Start, ReadOnlyMemory<double> Samples) : IDisposable
{
    public int End => Start + Samples.Length;

    /// <summary>Copies as many as fit, from a sample on, and gives their number.</summary>
    public int CopyTo(int sample, Span<double> target)
    {
        var count = Math.Min(End - sample, target.Length);
        Samples.Span.Slice(sample - Start, count).CopyTo(target);
        return count;
    }

    public void Dispose() => Memory.Dispose();
}
