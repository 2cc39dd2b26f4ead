using System.IO.Compression;
using Biosweep.Tests.Signals.Formats.Specimens;
using CsCheck;
using PureHDF;

namespace Biosweep.Tests.Signals.Formats;

public sealed class MatTests : ReaderTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(73)]
    public void Every_version_gives_back_the_channels_from_rows_or_columns(int version) =>
        ForAll(Gen.Select(Gen.OneOf("f8", "f4", "i2", "u2"), Gen.Bool, Gen.Bool, Gen.Bool, Gen.Int[1, 4], Gen.Int[8, 90]), test =>
        {
            var (type, bigEndian, compress, inRows, count, length) = test;
            var values = Wave(count * length);
            (string, object)[] variables =
            [
                ("x", new MatArray(inRows ? [count, length] : [length, count], values, type)), ("Fs", new MatArray(
                    [1, 1], [2500], "u2")),
            ];

            var recording = Read(version switch
            {
                4 => MatWriter.Version4(bigEndian, variables),
                5 => MatWriter.Version5(bigEndian, compress, variables),
                _ => MatWriter.Version73(compress, variables),
            });

            Assert.Equal(
                inRows ? Enumerable.Range(0, count).Select(c => Every(count, c, values)) : values.Chunk(length),
                Values(recording));
            Assert.All(recording.Channels, channel => Assert.Equal(2500, channel.Rate));
            Assert.Empty(recording.Warnings);
        }, count: 30);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Structures_and_cells_are_searched(bool hdf5)
    {
        (string, object)[] fields =
        [
            ("trial", new object[] { new MatArray([20, 2], Wave(40)) }), ("label", new object[] { "left", "right" }),
            ("unit", "µV"), ("patient", "Jane Doe"), ("hdr", new (string, object)[] { ("Fs", 512.0) }),
        ];

        var recording = Read(hdf5 ? MatWriter.Version73(false, ("data", fields)) : MatWriter.Version5(("data", fields)));

        Assert.Equal(
            [("left", "µV", 512), ("right", "µV", 512)],
            recording.Channels.Select(channel => (channel.Name, channel.Unit, channel.Rate)));
        Assert.Equal(Wave(40).Chunk(20), Values(recording));
    }

    [Fact]
    public void Sizes_are_checked_before_anything_is_allocated()
    {
        var bomb = MatWriter.Deflate(new Bytes().Whole(4, 14, 1 << 30));

        Refuses(() => Read(MatWriter.Header(false, 1).Whole(4, 15, bomb.Length).Raw(bomb)), "limit of 200 times");
        Refuses(
            () => Read(MatWriter.Version5(("x", new MatArray([200_000_000, 1], Wave(8))))), "200,000,000 numbers has 64 bytes");
        Refuses(() => Read(MatWriter.Version4(false, ("x", new MatArray([200_000_000, 1], Wave(8))))), "where 64 are left");
        Refuses(
            () => Read(MatWriter.Version5(("x", Enumerable.Range(0, 20).Aggregate((object)1.0, (inner, _) => new[] { inner })))),
            "16 levels");
    }

    [Fact]
    public void Variables_that_pass_the_limit_only_together_are_refused_before_any_is_unpacked()
    {
        var one = MatWriter.Version5(false, true, ("x", new MatArray([1 << 20, 1], new double[1 << 20], "u1")));
        byte[] many = [.. one, .. Enumerable.Repeat(one[128..], 60).SelectMany(variable => variable)];

        Refuses(() => Read(many), "limit of 200 times");
    }

    [Fact]
    public void Damage_to_compressed_data_is_noticed()
    {
        var bytes = MatWriter.Version5(false, true, ("x", MatArray.Column(Wave(100))));
        bytes[^1] ^= 1;

        Refuses(() => Read(bytes), "the variable at byte 128: its compressed data are corrupt");
    }

    [Fact]
    public void Hdf5_links_are_not_followed() =>
        Refuses(() => Read(MatWriter.Wrap(new() { ["a"] = Wave(20), ["x"] = new H5SoftLink("/x") })), "It has links");

    // Written by h5py, and deflated: a dataset whose bytes are in a.raw, and a link into be.mat.
    [Theory]
    [InlineData(
        "eNrzdQzxcXRSMNczVvB1DNFNy8xJVaAXYGDy9GUYBQMKOj1c3Hi5pLjAHA4OBhYGAYgEE4T6DwU72FH5MP0JUJoRSndA6RVMMHFGsJwEVFwQaj66" +
        "upAgV1eQ6v9oAGZPAQuE5hiNshEJPFwdA0B0BJQPTaUMJ5hQ1VWgpUcPCu1lZGCDmMUI40NSMiMjRCAFqg5GMwNdBpIR4IBlIYhLWYEpFyTOxMQE" +
        "1sjOoAHmM0LziAGO9H2CASYOsZeZEZYzTqCpTKBrPCigxUMAC6q6RL2ixHKkeICpC/bzdwH5F+ZPBebRtE0OAAAwgk2z")]
    [InlineData(
        "eNrzdQzxcXRSMNczVvB1DNFNy8xJVaAXYGDy9GUYBQMKOj1c3Hi5pLjAHA4OBhYGAYgEE4T6DwUFrKh8mP4EKM0IpTug9AommDgLWE4CKi4ANV+B" +
        "GcIPgIqHBLm6IpuPbs8oGNnAw9URnFQioHwOKH2CCVUdLB0GUMleJnjKxZ4yuYAuYURSzwZVz8jhwFjBzcCQlKqXm1jCoF8BlQcAO4hO9Q==")]
    public void Hdf5_never_opens_another_file(string packed)
    {
        using var inflated = new ZLibStream(new MemoryStream(Convert.FromBase64String(packed)), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        inflated.CopyTo(bytes);

        Refuses(() => Read(bytes.ToArray()), "data kept in other files");
    }

    [Fact]
    public void A_cut_hdf5_file_is_refused_without_the_librarys_words() =>
        Refuses(() =>
            Read(MatWriter.Version73(true, ("x", MatArray.Column(Wave(100))))[..600]), "HDF5 structure is cut short or damaged");
}
