using Biosweep.Signals.Simulation;
using Biosweep.Tests.EndToEnd.Clustered;

namespace Biosweep.Tests.EndToEnd.Manual;

/// <summary>Follows the guides as a user would. Their <c>sh</c> blocks are run; <c>console</c> ones are only parsed.</summary>
[Collection(RealProcesses.Name)]
public sealed class WalkthroughTests(AzuriteServer azurite)
{
    [Fact]
    public async Task A_researcher_gets_from_an_empty_folder_to_a_report_and_a_model()
    {
        using var folder = new TempFolder();

        await FollowAsync("docs/first-study.md", folder.Path);

        Assert.Contains("<svg", File.ReadAllText(folder["first.html"]));
        Assert.NotEmpty(Directory.GetFiles(folder["tables"], "*.csv"));
        Assert.True(File.Exists(folder["first.model"]));
    }

    [Fact]
    public async Task A_contributor_uploads_a_folder_with_only_a_URL()
    {
        using var cluster = new LocalCluster(azurite);
        for (var person = 1; person <= 8; person++)
        {
            var signal = EmgSimulator.Simulate(MuscleProfile.Healthy, rate: 2000, seconds: 1, seed: person);
            cluster.Clinic.Write($"exports/{(person % 2 == 1 ? "healthy" : "pain")}/p00{person}.hea", signal);
        }

        var url = (await cluster.RunAsync("site", "add", "clinic")).Text;
        await FollowAsync("docs/contributing-data.md", cluster.Clinic.Folder.Path, url);

        var dataset = Assert.Single((await cluster.RunAsync("datasets", "--json")).Json.AsArray())!;
        Assert.Matches("lumbar.*clinic.*\"subjects\":8", dataset.ToJsonString());
    }

    private static async Task FollowAsync(string page, string folder, string url = "")
    {
        foreach (var line in new Page(page).Lines("sh"))
        {
            var args = Assert.Single(ShellLine.Calls(line)).Select(word => word.Replace("$URL", url));
            var result = await Command.RunAsync(folder, [.. args]);
            TestContext.Current.TestOutputHelper?.WriteLine($"$ {line}\n{result.Error}{result.Out}");
            Assert.True(result.Status == 0, $"`{line}` failed: {result.Error}");
        }
    }
}
