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
    [InlineData("hub", "application", "reports")]
    [InlineData("client", "hub")]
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

    public static TheoryData<string> Projects =>
    [
        "signals", "learning", "studies", "storage", "grains.interfaces", "grains", "silo", "application", "reports", "hub",
        "client",
    ];

    // A folder is a namespace, and the build refuses a using that is not needed. A folder and those below it are one part.
    [Theory, MemberData(nameof(Projects))]
    public void No_two_folders_need_each_other(string project)
    {
        var uses = (
            from path in Directory.GetFiles(Repository.PathOf(project), "*.cs", SearchOption.AllDirectories)
            let lines = File.ReadAllLines(path)
            from own in Names(lines, "namespace ")
            from used in Names(lines, "using ").Concat(Names(lines, "using static ").Select(type => type[..^1]))
            let shared = own.Zip(used).TakeWhile(pair => pair.First == pair.Second).Count()
            where shared >= 2 && shared < own.Length && shared < used.Length
            select (From: string.Join('.', own[..(shared + 1)]), To: string.Join('.', used[..(shared + 1)]))).ToHashSet();

        // What is left after dropping, again and again, the uses of folders that use no other is a cycle.
        while (uses.RemoveWhere(use => !uses.Any(next => next.From == use.To)) > 0)
        {
        }

        Assert.Empty(uses);

        static IEnumerable<string[]> Names(string[] lines, string keyword) => lines
            .Where(line => line.StartsWith($"{keyword}Biosweep", StringComparison.Ordinal))
            .Select(line => line[keyword.Length..^1].Split('.'));
    }

    [Theory, InlineData("studies"), InlineData("application"), InlineData("reports"), InlineData("hub")]
    public void Only_the_client_knows_the_terminal(string project) => Assert.DoesNotContain(
        Directory.GetFiles(Repository.PathOf(project), "*.cs", SearchOption.AllDirectories),
        path => File.ReadAllText(path).Contains("Console.", StringComparison.Ordinal));

    private static IEnumerable<string> References(string project, string kind) => XDocument
        .Load(Directory.GetFiles(Repository.PathOf(project), "*.csproj").Single())
        .Descendants(kind)
        .Select(reference => (string)reference.Attribute("Include")!);
}
