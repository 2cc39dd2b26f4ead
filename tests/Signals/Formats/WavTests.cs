using Biosweep.Tests.Signals.Formats.Specimens;
using CsCheck;

namespace Biosweep.Tests.Signals.Formats;

public sealed class WavTests : ReaderTests
{
    [Fact]
    public void Every_type_and_container_gives_back_the_counts_written()
    {
        var cases =
            from type in Gen.OneOf("i1", "i2", "i3", "i4", "f4", "f8")
            from channels in Gen.Int[1, 5]
            from frames in Gen.Int[1, 80]
            let top = 1L << (type[0] == 'f' ? 20 : (8 * (type[1] - '0')) - 1)
            from values in Gen.Long[-top, top - 1].Select(count => type[0] == 'f' ? count / 1024.0 : count)
                .Array[channels * frames]
            from container in Gen.OneOf("RIFF", "RIFX", "RF64")
            from extensible in Gen.Bool
            select new WavWriter(type, channels, values) { Container = container, Extensible = extensible };
        ForAll(cases, file =>
        {
            var recording = Read(file.Write());

            Assert.Equal(Enumerable.Range(0, file.Channels).Select(c => Every(file.Channels, c, file.Values)), Values(recording));
            Assert.All(recording.Channels, channel => Assert.Equal(8000, channel.Rate));
            Assert.Empty(recording.Warnings);
        }, count: 150);
    }

    [Theory]
    [InlineData(0, 20, "the file holds 20")]
    [InlineData(uint.MaxValue, 20, "the file holds 20")]
    [InlineData(8, 4, "32 bytes follow")]
    public void A_wrong_size_is_pointed_out(long stated, int samples, string warning)
    {
        var recording = Read(new WavWriter("i2", 1, Wave(20)) { StatedBytes = stated }.Write());

        Assert.Equal([Wave(samples)], Values(recording));
        Warns(recording, warning);
    }

    [Fact]
    public void An_infinity_is_a_missing_sample() =>
        Assert.Equal([[1, double.NaN]], Values(Read(new WavWriter("f4", 1, [1, double.NegativeInfinity]).Write())));

    [Fact]
    public void What_cannot_be_read_is_named()
    {
        var file = new WavWriter("i2", 1, Wave(20));

        Refuses(() => Read((file with { Tag = 0x55, Extensible = true }).Write()), "compressed (format tag 0x0055)");
        Refuses(() => Read((file with { Channels = 0 }).Write()), "'fmt' chunk is damaged");
        Refuses(() => Read((file with { Rate = 0 }).Write()), "a rate of 0 Hz");
        Refuses(() => Read((file with { Values = [] }).Write()), "no samples");
        Refuses(() => Read(file.Write()[..48]), "no 'data' chunk");
    }
}
