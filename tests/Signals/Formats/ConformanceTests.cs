using System.IO.Compression;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Tests.Signals.Formats.Specimens;

namespace Biosweep.Tests.Signals.Formats;

/// <summary>What every entry of the catalogue must do.</summary>
public sealed class ConformanceTests : ReaderTests
{
    public static TheoryData<string> Parsers => [.. SpecimenShelf.ByParser.Keys];

    [Fact]
    public void Every_format_has_specimens() =>
        Assert.All(FormatCatalogue.All, format => Assert.Contains(format.Name, SpecimenShelf.ByParser.Keys));

    [Theory]
    [MemberData(nameof(Parsers))]
    public void The_format_is_told_from_the_content_under_a_misleading_name(string parser)
    {
        foreach (var specimen in SpecimenShelf.ByParser[parser]())
        {
            var path = specimen.WriteTo(Folder.Path);
            var (name, bytes) = specimen.Files[0];
            var renamed = name is "r.dat" or "r.set" ? path : Folder.Write(name == "r.vhdr" ? "r.txt" : "export.dat", bytes);

            RecordingFile.Read(renamed, null, out var format);

            Assert.Equal(parser.Split('-')[0], format.Name);
            Assert.NotNull(specimen.Try(Folder.Path));
        }
    }

    [Theory]
    [MemberData(nameof(Parsers))]
    public void Samples_survive_being_stored_as_bytes(string parser)
    {
        foreach (var channel in SpecimenShelf.ByParser[parser]().SelectMany(specimen => specimen.Try(Folder.Path)!.Channels))
        {
            var stored = Samples.FromStored<byte>(SameWhenSpilled.BytesOf(channel), channel.Samples.Coding);
            Assert.Equal(channel.Samples.ToArray(), stored.ToArray());
        }
    }

    [Theory]
    [MemberData(nameof(Parsers))]
    public void With_no_memory_to_spare_it_is_the_same_recording(string parser) =>
        Assert.All(SpecimenShelf.ByParser[parser](), one => SameWhenSpilled.Read(one.WriteTo(Folder.Path), one.Options));

    [Theory]
    [MemberData(nameof(Parsers))]
    public void No_name_birth_date_or_record_number_reaches_the_recording(string parser)
    {
        var specimens = SpecimenShelf.ByParser[parser]();

        Assert.Contains(specimens.SelectMany(specimen => specimen.Files), file => Planted.IsIn(Unpacked(file.Bytes)));
        Assert.All(specimens.Select(Read), recording => Assert.DoesNotContain(
            [
                .. recording.Channels.Select(channel => $"{channel.Name} {channel.Unit} {channel.Samples.ToArray().Max()}"),
                .. recording.Annotations?.Select(annotation => annotation.Label) ?? [],
                .. recording.Events.Select(e => e.Label),
                .. recording.Warnings,
            ],
            Planted.IsIn));
    }

    [Theory]
    [MemberData(nameof(Parsers))]
    public void Gzipped_files_give_the_same_recording(string parser) => Assert.All(SpecimenShelf.ByParser[parser](), specimen =>
    {
        using var packed = new TempFolder();
        var name = specimen.Files[0].Name;
        var plain = Read(specimen);
        var unpacked = name == "r.csv.gz" ? plain : RecordingFile.Read(specimen.Gzipped().WriteTo(packed.Path), specimen.Options);

        Assert.Equal(Values(plain), Values(unpacked));
        Assert.Equal(plain.Annotations, unpacked.Annotations);
        Assert.Equal(plain.Events, unpacked.Events);
        Assert.Equal(plain.Warnings, unpacked.Warnings);
    });

    [Theory]
    [MemberData(nameof(Parsers))]
    public void A_damaged_file_gives_a_recording_or_our_own_error(string parser)
    {
        var (specimens, mutator) = (SpecimenShelf.ByParser[parser](), new Mutator(seed: 1));

        var outcomes = Enumerable.Range(0, 400).Select(_ => mutator.Mutate(mutator.Pick(specimens)).Try(Folder.Path)).ToArray();

        Assert.Contains(outcomes, recording => recording is null);
        Assert.Contains(outcomes, recording => recording is not null);
    }

    private static byte[] Unpacked(byte[] bytes)
    {
        using var content = new MemoryStream();
        Stream[] parts = bytes switch
        {
            [(byte)'P', (byte)'K', ..] => [.. new ZipArchive(new MemoryStream(bytes)).Entries.Select(entry => entry.Open())],
            [0x1F, 0x8B, ..] => [new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress)],
            _ => [new MemoryStream(bytes)],
        };
        Array.ForEach(parts, part => part.CopyTo(content));
        return content.ToArray();
    }
}
