using Biosweep.Learning;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Grains.Planning;

/// <summary>
/// A feature set's values for all of a plan's rows. A worker reads this one blob, however many recordings there are.
/// </summary>
internal static class TableFile
{
    /// <summary>The blocks, one below another.</summary>
    public static ReadOnlyMemory<byte> Encode(IReadOnlyList<Matrix> blocks)
    {
        var parcel = new ParcelWriter(blocks.Sum(block => 8L * block.Values.Length));
        parcel.WriteMatrix(blocks);
        return parcel.Seal();
    }

    public static async Task<Matrix> ReadAsync(IStore store, string key, CancellationToken cancellation) =>
        new ParcelReader(key, await store.RequireAsync(key, cancellation)).ReadMatrix();
}
