using System.Numerics.Tensors;
using Biosweep.Signals;
using Biosweep.Signals.Filters;

namespace Biosweep.Application.Viewing;

/// <summary>
/// Gives any part of a channel at about a screen's width. A wide view comes from the extremes of each block of samples, which are
/// found at the first need and kept, so no peak is lost and no later view reads the whole channel.
/// </summary>
internal sealed class ChannelView
{
    /// <summary>The samples in a block.</summary>
    public const int Block = 256;

    private const int BlocksInRead = 256;

    private readonly Lock _gate = new();
    private readonly PreparedChannel? _prepared;
    private readonly List<Part> _parts;
    private readonly double _rate;

    /// <param name="channel">As it is stored.</param>
    /// <param name="recipe">How to prepare it. With none it is raw, but for voltages being in mV.</param>
    /// <exception cref="UnusableSignalException">It has no rate, or does not suit the recipe.</exception>
    public ChannelView(Channel channel, SignalRecipe? recipe)
    {
        if (recipe is null)
        {
            _rate = channel.Rate ?? throw new UnusableSignalException("It states no sampling rate.");
            var reader = new StretchReader(channel, _rate);
            _parts = reader.Crop(new()).ConvertAll(extent => new Part(
                extent.Seconds, extent.SourceLength, (start, values) => reader.Values.Read(extent.SourceStart + start, values)));
        }
        else
        {
            _prepared = Preparation.Prepare(channel, recipe, keepFlat: true);
            _rate = _prepared.Clock;
            _parts = [.. _prepared.Stretches.Select(stretch => new Part(
                stretch.Seconds, stretch.Length, (start, values) => stretch.Read(start, values.Length).Span.CopyTo(values)))];
        }
    }

    private delegate void Reader(int start, Span<double> values);

    public double Rate => _rate;

    /// <summary>The samples themselves if there are few, and otherwise their extremes in each of so many columns.</summary>
    public IReadOnlyList<Trace> Between(double from, double to, int columns)
    {
        lock (_gate)
        {
            using var buffer = _prepared;
            var parts = _parts.Where(part => part.Seconds <= to && part.Seconds + (part.Length / _rate) > from);
            return (to - from) * _rate <= 2 * columns
                ? [.. parts.Select(part => SamplesOf(part, from, to))]
                : [Extremes(parts, from, (to - from) / columns, columns)];
        }
    }

    // The library's reductions give NaN if any value is, even those that are named for numbers.
    private static double Least(ReadOnlySpan<double> values) =>
        TensorPrimitives.Min(values) is var least && double.IsNaN(least) ? Fold(values, double.MinNumber) : least;

    private static double Greatest(ReadOnlySpan<double> values) =>
        TensorPrimitives.Max(values) is var greatest && double.IsNaN(greatest) ? Fold(values, double.MaxNumber) : greatest;

    private static double Fold(ReadOnlySpan<double> values, Func<double, double, double> pick)
    {
        var picked = double.NaN;
        foreach (var value in values)
        {
            picked = pick(picked, value);
        }

        return picked;
    }

    private int PlaceOf(Part part, double seconds) =>
        (int)Math.Clamp(Math.Ceiling(Math.Round((seconds - part.Seconds) * _rate, 4)), 0, part.Length);

    // With a sample beyond each end, so that the line reaches the edges.
    private Trace SamplesOf(Part part, double from, double to)
    {
        var first = Math.Max(0, PlaceOf(part, from) - 1);
        var values = new double[Math.Min(part.Length, PlaceOf(part, to) + 1) - first];
        part.Read(first, values);
        return new(part.Seconds + (first / _rate), 1 / _rate, values, values);
    }

    private Trace Extremes(IEnumerable<Part> parts, double from, double step, int columns)
    {
        double[] low = [.. Enumerable.Repeat(double.NaN, columns)], high = [.. low];
        foreach (var part in parts)
        {
            var (first, end) = (PlaceOf(part, from), PlaceOf(part, from + (step * columns)));
            var isWide = step * _rate >= Block;
            var (lows, highs) = isWide ? part.Blocks ??= BlocksOf(part) : Read(part, first, end);
            for (var column = (int)Math.Clamp((part.Seconds - from) / step, 0, columns); column < columns; column++)
            {
                var (start, stop) = (IndexOf(column), IndexOf(column + 1));
                if (stop > start)
                {
                    low[column] = double.MinNumber(low[column], Least(lows.AsSpan(start..stop)));
                    high[column] = double.MaxNumber(high[column], Greatest(highs.AsSpan(start..stop)));
                }

                column = stop == lows.Length ? columns : column;
            }

            int IndexOf(int column) => PlaceOf(part, from + (step * column)) is var place && !isWide ? place - first
                : place == part.Length ? lows.Length
                : place / Block;
        }

        return new(from + (step / 2), step, low, high);
    }

    private static (double[] Low, double[] High) Read(Part part, int first, int end)
    {
        var values = GC.AllocateUninitializedArray<double>(end - first);
        if (end > first)
        {
            part.Read(first, values);
        }

        return (values, values);
    }

    private static (double[] Low, double[] High) BlocksOf(Part part)
    {
        var count = (int)(((long)part.Length + Block - 1) / Block);
        var (low, high, buffer) = (new double[count], new double[count], new double[Math.Min(part.Length, Block * BlocksInRead)]);
        for (var block = 0; block < count;)
        {
            var values = buffer.AsSpan(0, Math.Min(buffer.Length, part.Length - (block * Block)));
            part.Read(block * Block, values);
            for (var at = 0; at < values.Length; at += Block, block++)
            {
                var own = values.Slice(at, Math.Min(Block, values.Length - at));
                (low[block], high[block]) = (Least(own), Greatest(own));
            }
        }

        return (low, high);
    }

    /// <summary>Samples with no pause between them, from a time on.</summary>
    private sealed record Part(double Seconds, int Length, Reader Read)
    {
        public (double[] Low, double[] High)? Blocks { get; set; }
    }
}

/// <summary>The least and greatest value at even steps of time from <paramref name="Start"/>; NaN where there is none.</summary>
internal sealed record Trace(double Start, double Step, double[] Low, double[] High)
{
    public bool IsSamples => Low == High;
}
