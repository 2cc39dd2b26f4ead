using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>A recipe's band-pass, notch and resampling, run on whichever part of a stretch is asked for.</summary>
/// <remarks>
/// A long recording as doubles would fill the memory, so one page is prepared at a time. Each page is filtered with
/// margins long enough for the filters' start-up transient to decay below rounding error.
/// </remarks>
internal sealed class FilterChain : IDisposable
{
    private const int SmallestPage = 1 << 19;
    private const int MarginsInPage = 64;

    private readonly StretchReader _reader;
    private readonly List<ZeroPhaseFilter> _filters = [];
    private readonly long _margin;
    private readonly SignalRecipe _recipe;

    private Scratch _memory;
    private ReadOnlyMemory<double> _page;
    private Extent? _pageExtent;
    private int _pageStart;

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
            _margin += filter.Memory;
            Shortest = Math.Max(Shortest, filter.Padding + 1);
        }

        Resampler = Resampler.For((recipe.Resample ?? rate) / rate);
    }

    public Resampler? Resampler { get; }

    /// <summary>The fewest samples that an extent must have.</summary>
    public int Shortest { get; } = 2;

    /// <summary>The number of prepared samples that so many of the file's give.</summary>
    public long OutputLength(long sourceLength) => Resampler?.OutputLength(sourceLength) ?? sourceLength;

    /// <summary>Prepared samples, which last until the next call.</summary>
    public ReadOnlyMemory<double> Read(Extent extent, int start, int length)
    {
        if (!ReferenceEquals(extent, _pageExtent) || start < _pageStart || start + length > _pageStart + _page.Length)
        {
            var total = OutputLength(extent.SourceLength);
            var size = Math.Max(2L * length, OutputLength(Math.Max(SmallestPage, MarginsInPage * _margin)));
            var from = size >= total ? 0 : start;
            Load(extent, from, (int)Math.Min(size, total - from));
        }

        return _page.Slice(start - _pageStart, length);
    }

    public void Dispose()
    {
        _memory.Dispose();
        (_memory, _page, _pageExtent) = (default, default, null);
    }

    private void Load(Extent extent, int start, int length)
    {
        Dispose();
        if (Resampler is null)
        {
            _memory = Filter(extent, start, length, out var filtered);
            _page = filtered;
        }
        else
        {
            var cover = Resampler.Cover(start, length);
            var delay = _recipe.Causal ? Resampler.LookAhead : 0;
            using var input = Filter(extent, cover.InputStart - delay, cover.InputLength, out var filtered);
            _memory = new(cover.OutputLength);
            Resampler.Apply(filtered.Span, _memory.Span);
            _page = _memory.Memory.Slice(start - cover.OutputStart, length);
        }

        (_pageExtent, _pageStart) = (extent, start);
    }

    /// <summary>
    /// Filters the samples from <paramref name="start"/> on, and gives their memory. Those beyond the extent are zero.
    /// </summary>
    private Scratch Filter(Extent extent, int start, int length, out ReadOnlyMemory<double> filtered)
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
        if (_recipe.Band is not null && _reader.Values.IsFlat(extent.SourceStart, extent.SourceLength))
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

        filtered = memory.Memory.Slice(start - origin, length);
        return memory;
    }
}
