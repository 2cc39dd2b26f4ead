using Biosweep.Tests.Signals.Formats.Specimens;
using CsCheck;

namespace Biosweep.Tests.Signals.Formats;

public sealed class C3dTests : ReaderTests
{
    [Fact]
    public void Every_processor_and_storage_gives_back_calibrated_values()
    {
        var cases =
            from processor in Gen.Int[C3dWriter.Intel, C3dWriter.Mips]
            from floats in Gen.Bool
            from unsigned in Gen.Bool
            from shape in Gen.Select(
                Gen.Frequency((9, Gen.Int[1, 5]), (1, Gen.Const(300))), Gen.Int[1, 4], Gen.Int[1, 6], Gen.Int[0, 3])
            let middle = unsigned ? 32768 : 0
            from stored in Gen.Int[middle - 32768, middle + 32767].Select(count => (double)count)
                .Array[shape.Item1 * shape.Item2 * shape.Item3]
            select new C3dWriter(shape.Item1, shape.Item2, stored)
            {
                Processor = processor,
                Floats = floats,
                Points = shape.Item4,
                Format = unsigned ? "UNSIGNED" : "SIGNED",
                General = 0.5,
                Scale = c => c % 2 == 0 ? 4 : -0.25,
                Offset = c => middle + c - 2,
            };
        ForAll(cases, file =>
        {
            var recording = Read(file.Write());

            Assert.Equal(file.Channels, recording.Channels.Count);
            Assert.Empty(recording.Warnings);
            foreach (var (c, channel) in recording.Channels.Index())
            {
                Assert.Equal(
                    Every(file.Channels, c, file.Stored).Select(x => (x - file.Offset(c)) * file.Scale(c) * 0.5),
                    channel.Samples.ToArray());
                Assert.Equal(($"EMG{c + 1}", "mV", 50.0 * file.PerFrame), (channel.Name, channel.Unit, channel.Rate));
            }
        });
    }

    [Theory]
    [InlineData("LONG_FRAMES")]
    [InlineData("FRAMES")]
    [InlineData("ACTUAL_END_FIELD")]
    [InlineData(null)]
    public void A_long_trial_is_not_cut_at_65535_frames(string? count)
    {
        var recording = Read(new C3dWriter(1, 1, [.. Enumerable.Repeat(300.0, 66_001)]) { LongCount = count }.Write());

        Assert.Equal(66_001, recording.Channels[0].Samples.Length);
        Assert.Equal(count is null ? 1 : 0, recording.Warnings.Count);
    }

    [Fact]
    public void An_offset_at_the_middle_of_16_bits_means_unsigned_samples() =>
        Assert.Equal([[-1, 2]], Values(Read(new C3dWriter(1, 1, [32766, 32769]) { Offset = _ => 32767 }.Write())));

    [Fact]
    public void A_cut_file_gives_its_whole_frames_or_says_what_is_lost()
    {
        var bytes = new C3dWriter(2, 1, Wave(20)).Write();

        Warns(Read(bytes[..(1024 + 13)]), "says 10 frames, but the file holds 3");
        Refuses(() => Read(bytes[..600]), "parameters break off");
    }
}
