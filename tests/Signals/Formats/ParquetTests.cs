using Biosweep.Signals;
using Parquet;
using Parquet.Schema;

namespace Biosweep.Tests.Signals.Formats;

public sealed class ParquetTests : ReaderTests
{
    [Fact]
    public async Task Headings_that_are_numbers_are_no_samples_and_the_index_is_no_channel()
    {
        double[] index = [.. Enumerable.Range(7, 50).Select(i => (double)i)];

        var recording = await Table(("0", Wave(50)), ("1", Wave(50, 2)), ("__index_level_0__", index));

        Assert.Equal([Wave(50), Wave(50, 2)], Values(recording));
    }

    [Fact]
    public async Task A_recording_in_each_row_is_refused()
    {
        var field = new DataField<double[]>("signal");
        var bytes = await Write([field], group => group.WriteAsync<double>(field, Wave(4), (int[])[0, 1, 0, 1]));

        Refuses(() => Read(bytes), "hold lists");
    }

    [Fact]
    public async Task Pages_may_not_grow_without_limit()
    {
        var field = new DataField<string>("note");
        var bytes = await Write([field], group => group.WriteAsync(field, [.. Enumerable.Repeat(new string('a', 512), 90_000)]));

        Refuses(() => Read(bytes), "past the limit of 200 times");
    }

    [Fact]
    public async Task A_field_of_another_type_than_the_specifications_is_refused()
    {
        var field = new DataField<double>("emg");
        var bytes = await Write([field], group => group.WriteAsync<double>(field, Wave(50)));

        // The footer opens with the version, which now claims to be one byte.
        bytes[^(8 + BitConverter.ToInt32(bytes, bytes.Length - 8))] = 0x13;

        Refuses(() => Read(bytes), "a field has the wrong type");
    }

    private static async Task<byte[]> Write(DataField[] fields, Func<ParquetRowGroupWriter, Task> fill)
    {
        using var stream = new MemoryStream();
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Zstd, DictionaryEncodingThreshold = 0 };
        await using (var writer = await ParquetWriter.CreateAsync(new(fields), stream, options))
        {
            using var group = writer.CreateRowGroup();
            await fill(group);
        }

        return stream.ToArray();
    }

    private async Task<Recording> Table(params (string Name, double[] Values)[] columns)
    {
        var fields = Array.ConvertAll(columns, column => (DataField)new DataField<double>(column.Name));
        return Read(await Write(fields, async group =>
        {
            foreach (var (field, column) in fields.Zip(columns))
            {
                await group.WriteAsync<double>(field, column.Values);
            }
        }));
    }
}
