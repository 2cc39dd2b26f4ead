using System.Xml.Linq;

namespace Biosweep.Tests.EndToEnd;

public sealed class ArchitectureTests
{
    [Theory]
    [InlineData("signals")]
    [InlineData("learning")]
    [InlineData("studies", "learning", "signals")]
    [InlineData("storage", "studies")]
    [InlineData("grains.interfaces", "studies")]
    [InlineData("grains", "grains.interfaces", "storage")]
    [InlineData("silo", "grains")]
    [InlineData("application", "silo")]
    [InlineData("reports", "storage")]
    [InlineData("client", "application", "reports")]
    public void References_run_one_way(string project, params string[] allowed) =>
        Assert.Equal(allowed, References(project, "ProjectReference").Select(path => path.Split('/')[1]).Order());

    [Theory]
    [InlineData("signals", "Orleans|Azure")]
    [InlineData("learning", "Orleans|Azure")]
    [InlineData("studies", "Orleans|Azure|Console|CommandLine")]
    [InlineData("application", "Console|CommandLine")]
    [InlineData("reports", "Orleans|Console|CommandLine")]
    [InlineData("storage", "Orleans")]
    [InlineData("grains.interfaces", "Azure")]
    [InlineData("grains", "Azure")]
    public void A_layer_knows_nothing_of_what_lies_above_or_beside_it(string project, string foreign) =>
        Assert.DoesNotMatch(foreign, string.Join(' ', References(project, "PackageReference")));

    private static IEnumerable<string> References(string project, string kind) => XDocument
        .Load(Directory.GetFiles(Repository.PathOf(project), "*.csproj").Single())
        .Descendants(kind)
        .Select(reference => (string)reference.Attribute("Include")!);
}
