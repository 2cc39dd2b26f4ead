using Biosweep.Tests.Signals.Formats.Specimens;
using CsCheck;

namespace Biosweep.Tests.Signals.Formats;

public sealed class NpyTests : ReaderTests
{
    [Fact]
    public void Every_type_order_and_orientation_gives_back_the_channels()
    {
        var types = Gen.OneOf("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8");
        ForAll(Gen.Select(types, Gen.Bool, Gen.Bool, Gen.Bool, Gen.Int[1, 4], Gen.Int[8, 90], Gen.Byte[1, 3]), test =>
        {
            var (type, bigEndian, columnMajor, inRows, count, length, version) = test;
            double[][] channels = [.. Enumerable.Range(0, count).Select(c => Wave(length, c))];
            var stored = inRows == columnMajor
                ? Enumerable.Range(0, length).SelectMany(i => channels.Select(channel => channel[i]))
                : channels.SelectMany(channel => channel);
            var shape = inRows ? $"({count}, {length})" : $"({length}L, 1, {count}L)";
            var data = new Bytes(bigEndian).Numbers(type, stored);

            var recording = Read(NpyWriter.Write($"'{(bigEndian ? '>' : '<')}{type}'", shape, data, columnMajor, version));

            Assert.Equal(channels, Values(recording));
            Assert.All(recording.Channels, channel => Assert.Null(channel.Rate));
        }, count: 150);
    }

    [Fact]
    public void Named_fields_are_channels_and_a_date_among_them_gives_the_rate()
    {
        var data = new Bytes();
        foreach (var (i, value) in Wave(30).Index())
        {
            data.Whole(8, 1_600_000_000_000 + (4 * i)).Text("abc").Numbers("f4", value, -value).Whole(2, (long)value);
        }

        var recording = Read(
            NpyWriter.Write("[('when', '<M8[ms]'), ('', '|V3'), ('emg', '<f4', (2,)), ('ecg (II)', '<i2')]", "(30,)", data));

        Assert.Equal([Wave(30), [.. Wave(30).Select(value => -value)], Wave(30)], Values(recording));
        Assert.Equal(
            [("emg 1", 250), ("emg 2", 250), ("ecg (II)", 250)],
            recording.Channels.Select(channel => (channel.Name, channel.Rate)));
    }

    [Fact]
    public void An_archive_may_state_the_rate()
    {
        var rate = NpyWriter.Write("'<i8'", "()", new Bytes().Whole(8, 2000));

        var channel = Assert.Single(Read(NpyWriter.Archive(("emg.npy", NpyWriter.Vector(Wave(30))), ("fs.npy", rate))).Channels);

        Assert.Equal(("emg", 2000), (channel.Name, channel.Rate));
    }

    [Theory]
    [InlineData("'|O'", "(3,)", "pickled")]
    [InlineData("[('a', '<f8'), ('b', '|O')]", "(3,)", "pickled")]
    [InlineData("'<c16'", "(3,)", "complex")]
    [InlineData("'<f8'", "(2, 2, 2)", "three-dimensional")]
    [InlineData("'<f8'", "(200000000,)", "declares 1,600,000,000 bytes where 64 are left")]
    [InlineData("'<f8'", "(-1,)", "shape is not valid")]
    [InlineData("__import__('os')", "(3,)", "gives no type")]
    public void What_is_no_plain_array_is_refused(string type, string shape, string reason) =>
        Refuses(() => Read(NpyWriter.Write(type, shape, new byte[64])), reason);
}
