using Biosweep.Signals.Formats.Binary;
using Parquet.Meta;

namespace Biosweep.Signals.Formats.Parquet;

/// <summary>Checks the sizes that a file declares, for which Parquet.Net takes memory on trust.</summary>
internal sealed class ParquetGuard(SourceFile file)
{
    private const int TailBytes = 8, LongestPageHeader = 64 << 10;

    // The fields of a page's header, and of the headers within it.
    private const int Unpacked = 2, Packed = 3, DataPage = 5, DictionaryPage = 7, DataPage2 = 8;
    private const int Values = 1, DefinitionBytes = 5, RepetitionBytes = 6, IsCompressed = 7;

    private double _unpackedBytes;

    public static void CheckFooter(SourceFile file)
    {
        var tail = new FieldReader(file, file.Read(file.Length - TailBytes, TailBytes, "the footer"), "the footer");
        var length = tail.UInt32();
        _ = tail.Rest.SequenceEqual("PAR1"u8) && length <= Limits.AnnotationBytes
            ? Thrift.ReadStruct(
                new(file, file.Read(file.Length - TailBytes - length, length, "the footer"), "the footer"), ThriftShape.Footer)
            : throw tail.Damaged("it does not end as Parquet does");
    }

    /// <summary>Checks the pages of a column in a group of rows, and gives where they end.</summary>
    public long CheckPages(ColumnMetaData chunk)
    {
        long?[] starts = [chunk.DictionaryPageOffset, chunk.DataPageOffset, chunk.IndexPageOffset];
        var at = starts.Where(start => start is not 0).Min() ?? 0;
        for (var left = chunk.NumValues; left > 0;)
        {
            var reader = new FieldReader(file, file.Read(at, Math.Min(LongestPageHeader, file.Length - at), "a page"), "a page");
            var header = Thrift.ReadStruct(reader, ThriftShape.PageHeader);
            var second = header.Struct(DataPage2);
            var count = (header.Struct(DataPage) ?? second)?[Values] ?? 0;
            var entries = header.Struct(DictionaryPage)?[Values] ?? 0;
            var levels = second?[DefinitionBytes] + second?[RepetitionBytes] ?? 0;
            var packed = file.Read(at + reader.Position + levels, header[Packed] - levels, "a page");
            if (count < 0 || count > left || entries < 0 || entries > header[Unpacked] || levels < 0)
            {
                throw reader.Damaged("it declares more values than it can hold");
            }

            var own = second?[IsCompressed] == Thrift.False || packed.Length == 0 ? 0 : OwnSize(chunk.Codec, packed);
            file.CheckGrowth(Math.Max(header[Unpacked], own));
            file.CheckGrowth(_unpackedBytes += Math.Max(header[Unpacked], own), Limits.RecordingBytes);
            (at, left) = (at + reader.Position + header[Packed], left - count);
        }

        return at;
    }

    // For these two the library goes by the size in the compressed data, not by the page's header.
    private double OwnSize(CompressionCodec codec, byte[] packed) => codec switch
    {
        CompressionCodec.SNAPPY => (ulong)Thrift.ReadUnsigned(new(file, packed, "a page")),
        CompressionCodec.ZSTD => ZstdSharp.Decompressor.GetDecompressedSize(packed),
        _ => 0,
    };
}
