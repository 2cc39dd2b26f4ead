using System.Collections;
using System.IO.Compression;
using System.Reflection;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Biosweep.Signals.Formats.Hdf5;

/// <summary>
/// What must be known before PureHDF reads a user's file: it opens any path that a file names, and inflates without limit.
/// It has no public way to ask, so this reads its internals. A change in them fails every read, and so the tests.
/// </summary>
internal static class Hdf5Guard
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Replaces the library's inflation by one that stops at the size of a chunk. Sound files read the same.</summary>
    public static void Prepare() => H5Filter.Register(new BoundedDeflate());

    /// <summary>For one read of a dataset in a file of this length. It refuses a chunk that declares more bytes.</summary>
    public static H5DatasetAccess Access(long fileBytes) => new(ChunkCache: new BoundedChunks(fileBytes));

    /// <summary>Whether the group has a link by path, which listing its children would follow.</summary>
    public static bool LinksElsewhere(NativeGroup group)
    {
        var messages = ((IEnumerable)Get(Get(group, "Header"), "HeaderMessages")!).Cast<object>()
            .Select(message => Get(message, "Data")!).ToList();
        var links = messages.Where(message => message.GetType().Name == "LinkMessage");

        // A large group keeps its links in a heap instead.
        foreach (var index in messages.Where(message => message.GetType().Name == "LinkInfoMessage"))
        {
            var superblock = Get(Get(group, "Context"), "Superblock")!;
            if (Call(superblock, "IsUndefinedAddress", Get(index, "BTree2NameIndexAddress")) is false)
            {
                links = links.Concat(
                    ((IEnumerable)Call(group, "EnumerateLinkMessagesFromLinkInfoMessage", index)!).Cast<object>());
            }
        }

        return links.Any(link => Get(link, "LinkInfo")!.GetType().Name != "HardLinkInfo");
    }

    public static bool IsStoredElsewhere(NativeDataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Get(dataset, "InternalExternalFileList") is not null;

    public static bool IsBigEndian(NativeDataset dataset) =>
        dataset.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint &&
        Get(Get(Get(dataset, "InternalDataType"), "BitField"), "ByteOrder")!.ToString() == "BigEndian";

    /// <summary>What a reference to the object holds. The library's own look-up searches the whole file for each one.</summary>
    public static ulong AddressOf(IH5Object item) => (ulong)Get(Get(item, "Reference"), "Value")!;

    private static object? Get(object? owner, string property) => owner!.GetType().GetProperty(property, Any)!.GetValue(owner);

    private static object? Call(object owner, string method, object? argument) =>
        (owner is NativeGroup ? typeof(NativeGroup) : owner.GetType()).GetMethod(method, Any)!.Invoke(owner, [argument]);

    // The library reserves a chunk's declared size before it reads. Its request for the chunk leads to the index that declares
    // it.
    private sealed class BoundedChunks(long fileBytes) : IReadingChunkCache
    {
        private readonly SimpleReadingChunkCache _cache = new();

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) => _cache.GetChunk(chunkIndex, () =>
        {
            var owner = Array.Find(chunkReader.Target!.GetType().GetFields(Any), field => field.FieldType.Name == "H5D_Chunk")!;
            var chunks = owner.GetValue(chunkReader.Target)!;
            return owner.FieldType.GetField("_readingChunkIndexAddressIsUndefined", Any)!.GetValue(chunks) is true
                || Call(chunks, "GetReadChunkInfo", chunkIndex) is var chunk && IsWithinFile(chunk)
                    ? chunkReader()
                    : throw new InvalidDataException("A chunk is larger than the file.");
        });

        // A chunk that was never written has no address, and may have any size.
        private bool IsWithinFile(object? chunk) =>
            (ulong)Get(chunk, "Size")! <= (ulong)fileBytes || (ulong)Get(chunk, "Address")! is ulong.MaxValue or uint.MaxValue;
    }

    private sealed class BoundedDeflate : IH5Filter
    {
        // Room for what other filters add to a chunk, such as a checksum.
        private const int Slack = 1024;

        private readonly DeflateFilter _standard = new();

        public ushort FilterId => _standard.FilterId;

        public string Name => _standard.Name;

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
            _standard.GetParameters(chunkDimensions, typeSize, options);

        public Memory<byte> Filter(FilterInfo info)
        {
            if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
            {
                return _standard.Filter(info);
            }

            using var inflated = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
            var chunk = new byte[info.ChunkSize + Slack];
            var count = inflated.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            return count < chunk.Length
                ? chunk.AsMemory(0, count)
                : throw new InvalidDataException("A chunk is larger than declared.");
        }
    }
}
