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
            var renamed = specimen.Files[0].Name == "r.dat" ? path : Folder.Write("export.dat", specimen.Files[0].Bytes);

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
            var stored = Samples.FromStored<byte>(channel.Samples.Bytes.ToArray(), channel.Samples.Coding);
            Assert.Equal(channel.Samples.ToArray(), stored.ToArray());
        }
    }

    [Theory]
    [MemberData(nameof(Parsers))]
    public void A_damaged_file_gives_a_recording_or_our_own_error(string parser)
    {
        var (specimens, mutator) = (SpecimenShelf.ByParser[parser](), new Mutator(seed: 1));

        var outcomes = Enumerable.Range(0, 400).Select(_ => mutator.Mutate(mutator.Pick(specimens)).Try(Folder.Path)).ToArray();

        Assert.Contains(outcomes, recording => recording is null);
        Assert.Contains(outcomes, recording => recording is not null);
    }
}
