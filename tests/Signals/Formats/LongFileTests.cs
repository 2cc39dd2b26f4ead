using System.Runtime.InteropServices;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Hdf5;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Tests.Signals.Formats.Specimens;
using PureHDF;
using PureHDF.VOL.Native;

namespace Biosweep.Tests.Signals.Formats;

public sealed class LongFileTests : ReaderTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void Spilled_channels_give_any_range_to_any_thread_after_their_file_is_gone(int channels)
    {
        const int Length = 100_003;
        double[] values = [.. Enumerable.Range(0, channels * Length).Select(i => i % 30_011.0)];
        var recording = Read(new WavWriter("i2", channels, values).Write(), new() { MemoryBytes = 250_000 / channels });
        File.Delete(Folder["recording.bin"]);
        var expected = Enumerable.Range(0, channels).Select(channel => Every(channels, channel, values)).ToArray();

        Assert.Equal(channels > 1, recording.Spill is not null);
        Parallel.For(0, 40, seed =>
        {
            var random = new Random(seed);
            var (channel, start) = (seed % channels, random.Next(Length));
            var range = new double[random.Next(Length - start + 1)];
            recording.Channels[channel].Samples.CopyTo(start, range);
            Assert.True(range.SequenceEqual(expected[channel].AsSpan(start, range.Length)));
        });
        Assert.Throws<ArgumentOutOfRangeException>(() => recording.Channels[0].Samples.CopyTo(Length - 1, new double[2]));
    }

    [Fact]
    public void A_frame_of_millions_of_numbers_is_read_in_blocks()
    {
        short[] numbers = [.. Enumerable.Range(0, 2 * (NumberCodec.WidestFrame + 5)).Select(i => (short)(i % 30_011))];
        using var source = new MemoryStream(MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray());
        using var spill = new SpillFile(0);
        var before = GC.GetAllocatedBytesForCurrentThread();

        var columns = Codecs.Signed(2)!.Split(spill, source.ReadExactly, frames: 2, [NumberCodec.WidestFrame, 5]);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Assert.Equal([.. numbers[NumberCodec.WidestFrame..][..5], .. numbers[^5..]], columns[1].ToDoubles());
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(2, 100)]
    [InlineData(2, 5000)]
    [InlineData(5, 1 << 20)]
    public void An_HDF5_matrix_is_the_same_in_slabs_of_any_size(uint chunkRows, int slabBytes)
    {
        double[] values = [.. Enumerable.Range(0, 5 * 1001).Select(i => i / 4.0)];
        var matrix = new H5Dataset(values, chunkRows > 0 ? [chunkRows, 64] : null, fileDims: [5, 1001]);
        using var spill = new SpillFile(10_000);
        using var file = SourceFile.Open(Folder.Write("r.mat", MatWriter.Wrap(new() { ["emg"] = matrix })), spill);
        var read = new double[values.Length];

        new Hdf5Reader(new(file)).Open(root =>
            new Hdf5Slabs(file, (NativeDataset)root.Dataset("emg"), slabBytes).Read(MemoryMarshal.AsBytes(read.AsSpan())));

        Assert.Equal(values, read);
    }

    [Fact]
    public void Bits_are_read_on_through_a_file_of_which_only_a_part_is_held()
    {
        var bytes = new byte[20 << 20];
        new Random(1).NextBytes(bytes);
        using var file = SourceFile.Open(Folder.Write("r.bin", bytes));
        var (part, whole) = (new BitReader(file), new BitReader(bytes));

        while (whole.Remaining > 10_000_000)
        {
            Array.ForEach([part, whole], bits => bits.Skip(9_999_001));
            part.Refill();
            var start = whole.Offset;
            Assert.Equal((whole.Unsigned(56), whole.Check(start)), (part.Unsigned(56), part.Check(start)));
        }
    }

    [Theory]
    [InlineData(50)]
    [InlineData(100)]
    [InlineData(150)]
    public void A_file_that_is_written_to_while_it_is_read_is_refused_whatever_its_new_length(int length)
    {
        var path = Folder.Write("r.bin", new byte[100]);
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddSeconds(-5));
        using var file = SourceFile.Open(path);

        var refusal = Assert.Throws<RecordingFormatException>(() => file.ReadUnchanged(_ =>
        {
            using (var writer = new FileStream(path, FileMode.Truncate, FileAccess.Write, FileShare.ReadWrite))
            {
                writer.Write(new byte[length]);
            }

            return file.Read(0, 100, "the samples");
        }));

        Assert.Contains("changed while it was read", refusal.Reason);
        Assert.True(FileChangedException.IsBehind(refusal));
    }
}
