using System.Globalization;
using Biosweep.Tests.Fuzz;
using Biosweep.Tests.Signals.Formats.Specimens;

if (args is not [var parser, var duration, .. var paths] || !SpecimenShelf.ByParser.TryGetValue(parser, out var specimens) ||
    !int.TryParse(duration, CultureInfo.InvariantCulture, out var seconds) || !paths.All(File.Exists))
{
    Console.Error.WriteLine("Usage: Fuzz PARSER SECONDS [SEED_FILE...]");
    Console.Error.WriteLine($"Parsers: {string.Join(", ", SpecimenShelf.ByParser.Keys)}");
    return 2;
}

return new Campaign(parser, [.. specimens(), .. paths.Select(Load)]).Run(TimeSpan.FromSeconds(seconds)) ? 0 : 1;

// A header brings the other files of its name.
static Specimen Load(string path)
{
    var file = new FileInfo(path);
    var others = file.Extension is ".hea" or ".vhdr" or ".set"
        ? file.Directory!.GetFiles(Path.ChangeExtension(file.Name, "*"))
        : [];
    return new(
        [.. others.Prepend(file).DistinctBy(each => each.Name).Select(each => (each.Name, File.ReadAllBytes(each.FullName)))]);
}
