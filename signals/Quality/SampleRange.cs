namespace Biosweep.Signals.Quality;

/// <summary>A range of a channel's samples, to be read a block at a time.</summary>
internal readonly record struct SampleRange(Samples Samples, int Start, int Length)
{
    /// <summary>Small enough for the stack and the processor's first cache.</summary>
    public const int BlockLength = 2048;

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
