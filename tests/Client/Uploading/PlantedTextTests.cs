using Biosweep.Tests.Signals.Formats.Specimens;

namespace Biosweep.Tests.Client.Uploading;

public sealed class PlantedTextTests
{
    public static TheoryData<string> Parsers => [.. SpecimenShelf.ByParser.Keys];

    [Theory, MemberData(nameof(Parsers))]
    public async Task No_name_birth_date_or_record_number_of_a_file_reaches_the_store(string parser)
    {
        using var folder = new TempFolder();
        var rows = SpecimenShelf.ByParser[parser]().Select((specimen, i) =>
        {
            specimen.WriteTo(Path.GetDirectoryName(folder[$"r{i}/file"])!);
            return $"r{i}/{specimen.Files[0].Name},s{i},a,500,{specimen.Options.Annotations}";
        }).ToList();
        var manifest = folder.Write("recordings.csv", string.Join('\n', ["file,subject,label,rate_hz,annotations", .. rows]));

        var upload = await Cli.RunAsync("upload", manifest, "--dataset", "planted", "--json", "--workspace", folder["store"]);

        Assert.Equal(rows.Count, (int)upload.Json["sites"]![0]!["recordings"]!);
        Assert.DoesNotContain(
            Directory.GetFiles(folder["store"], "*", SearchOption.AllDirectories), path => Planted.IsIn(File.ReadAllBytes(path)));
    }
}
