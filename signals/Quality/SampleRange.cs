using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Quality;

/// <summary>A range of a channel's samples, to be read a block at a time.</summary>
internal readonly record struct SampleRange(Samples Samples, int Start, int Length)
{
    /// <summary>Small enough for the stack and the processor's first cache.</summary>
    public const int BlockLength = 2048;

    /// <summary>A channel of more samples is compared with others by its crop alone.</summary>
    private const int MostComparedWhole = 1 << 20;

    /// <summary>From the first sample of the recipe's crop to its last; all of a channel with no rate.</summary>
    public static SampleRange Cropped(Channel channel, SignalRecipe? recipe)
    {
        if (recipe is null || channel.Rate is not { } rate)
        {
            return new(channel.Samples, 0, channel.Samples.Length);
        }

        var parts = new StretchReader(channel, rate).Crop(recipe);
        return parts.Count == 0
            ? new(channel.Samples, 0, 0)
            : new(channel.Samples, parts[0].SourceStart, parts[^1].SourceStart + parts[^1].SourceLength - parts[0].SourceStart);
    }

    /// <summary>
    /// What tells a channel's copies: all of it, unless that would read a long one for the sake of a short crop.
    /// </summary>
    public static SampleRange Compared(Channel channel, SignalRecipe recipe) =>
        Cropped(channel, channel.Samples.Length > MostComparedWhole ? recipe : null);

    public SampleRange Slice(int start, int length) => new(Samples, Start + start, length);

    /// <summary>The values in order. Each block overwrites the last in <paramref name="buffer"/>.</summary>
    public BlockReader Blocks(Span<double> buffer) => new(this, buffer);

    internal ref struct BlockReader(SampleRange samples, Span<double> buffer)
    {
        private readonly Span<double> _buffer = buffer;
        private int _read;

        public ReadOnlySpan<double> Current { get; private set; }

        public readonly BlockReader GetEnumerator() => this;

        public bool MoveNext()
        {
            var block = _buffer[..Math.Min(_buffer.Length, samples.Length - _read)];
            samples.Samples.CopyTo(samples.Start + _read, block);
            _read += block.Length;
            Current = block;
            return !block.IsEmpty;
        }
    }
}
