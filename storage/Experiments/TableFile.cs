using Biosweep.Learning;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Experiments;

/// <summary>
/// A feature set's values for all of a plan's rows. A worker reads this one blob, however many recordings there are.
/// </summary>
internal static class TableFile
{
    /// <summary>The blocks, one below another.</summary>
    public static ReadOnlyMemory<byte> Encode(IReadOnlyList<Matrix> blocks)
    {
        var envelope = new BinaryEnvelopeWriter(blocks.Sum(block => 8L * block.Values.Length));
        envelope.WriteMatrix(blocks);
        return envelope.Seal();
    }

    public static async Task<Matrix> ReadAsync(IStore store, string key, CancellationToken cancellation) =>
        new BinaryEnvelopeReader(key, await store.RequireAsync(key, cancellation)).ReadMatrix();
}
