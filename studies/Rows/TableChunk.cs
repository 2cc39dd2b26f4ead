namespace Biosweep.Studies.Rows;

/// <summary>Successive rows of a stored chunk, which holds every feature set's values for its rows.</summary>
/// <param name="Key">Where the chunk is stored.</param>
/// <param name="First">The first of these rows, counted within the chunk.</param>
/// <param name="Rows">How many they are.</param>
internal sealed record TableChunk(string Key, int First, int Rows)
{
    /// <summary>Some of the chunks' rows, given by their ascending places among all.</summary>
    public static List<TableChunk> Take(IEnumerable<TableChunk> chunks, int[] rows) => Merge(chunks
        .SelectMany(chunk => Enumerable.Range(chunk.First, chunk.Rows), (chunk, row) => new TableChunk(chunk.Key, row, 1))
        .Where((_, row) => Array.BinarySearch(rows, row) >= 0));

    /// <summary>The same rows, with neighbours in one chunk given as one.</summary>
    public static List<TableChunk> Merge(IEnumerable<TableChunk> chunks)
    {
        var merged = new List<TableChunk>();
        foreach (var chunk in chunks)
        {
            if (merged is [.., var last] && last.Key == chunk.Key && last.First + last.Rows == chunk.First)
            {
                merged[^1] = last with { Rows = last.Rows + chunk.Rows };
            }
            else
            {
                merged.Add(chunk);
            }
        }

        return merged;
    }
}
