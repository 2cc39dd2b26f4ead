using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Tests.EndToEnd.Manual;

public sealed class PageTests
{
    [Fact]
    public void Every_whole_study_reads_without_a_problem()
    {
        using var folder = new TempFolder();
        var studies = Page.All
            .SelectMany(page => page.Blocks("yaml").Where(IsWhole)
                .Select((text, i) => (Name: $"{page.Name}.{i + 1}", Text: text)))
            .Select(block => folder.Write(block.Name, block.Text))
            .ToList();
        List<Problem> problems = [];

        Assert.NotEmpty(studies);
        Assert.All(studies, study => Assert.NotNull(StudyReader.Read(study, problems)));
        Assert.Empty(problems);

        static bool IsWhole(string text) => $"\n{text}".Contains("\ndata:") && text.Contains("\nmodels:");
    }

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_to_its_heading()
    {
        var links = Page.All
            .SelectMany(page => page.Links.Where(link => !link.Contains(':')).Select(link => (page.Name, Url: link)))
            .ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Resolves(link.Name, link.Url)));
    }

    private static bool Resolves(string page, string link)
    {
        var parts = link.Split('#');
        var target = Repository.PathOf(parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]));
        return Path.Exists(target) && (parts is not [_, var anchor] || new Page(target).Anchors.Contains(anchor));
    }
}
