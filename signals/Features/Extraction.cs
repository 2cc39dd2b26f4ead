using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Features;

/// <summary>
/// A recording's rows, whose values are taken as they are wanted: a week of beats' features need never be held at once. It reads
/// the recording until it is disposed, and only one thread may use it.
/// </summary>
internal sealed class Extraction(FeatureTable outline, TableBuilder table, List<PreparedChannel> channels, SpillFile room)
    : IDisposable
{
    private const int ValuesInPart = 1 << 19;

    /// <summary>The table without its blocks.</summary>
    public FeatureTable Outline => outline;

    /// <inheritdoc cref="TableBuilder.Take(int[])"/>
    public List<FeatureBlock> Take(int[] rows) => table.Take(rows);

    public FeatureTable Whole() => outline with { Blocks = Take([.. Enumerable.Range(0, outline.Rows.Count)]) };

    /// <summary>All the rows in order, in tables of a few megabytes.</summary>
    public IEnumerable<FeatureTable> Parts() =>
        from rows in Enumerable.Range(0, outline.Rows.Count).Chunk((int)Math.Max(1, ValuesInPart / table.Width))
        select new FeatureTable(Array.ConvertAll(rows, row => outline.Rows[row]), Take(rows));

    public void Dispose()
    {
        channels.ForEach(channel => channel.Dispose());
        room.Dispose();
    }
}
