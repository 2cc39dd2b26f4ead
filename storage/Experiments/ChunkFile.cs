using Biosweep.Learning;
using Biosweep.Storage.Formats;

namespace Biosweep.Storage.Experiments;

/// <summary>A chunk of a table: an envelope that begins with a matrix for each feature set, all of the same rows.</summary>
internal static class ChunkFile
{
    /// <summary>The most that a chunk's values take, unless a single row is larger. It leaves room in a 4 MiB buffer.</summary>
    public const int MostBytes = 3 << 20;

    public static long BytesFor(IReadOnlyList<Matrix> blocks, int rows) =>
        blocks.Sum(block => (long)sizeof(double) * rows * block.Columns + 3 * sizeof(int));

    public static void Write(BinaryEnvelopeWriter envelope, IReadOnlyList<Matrix> blocks, int first, int rows) =>
        envelope.WriteList(blocks, block => envelope.WriteMatrix(block, first, rows));

    public static StoredBlock[] Read(BinaryEnvelopeReader envelope) => envelope.ReadList(envelope.ReadBlock);
}
