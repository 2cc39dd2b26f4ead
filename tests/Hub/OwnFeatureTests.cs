using System.Text.Json.Nodes;

namespace Biosweep.Tests.Hub;

public sealed class OwnFeatureTests
{
    [Theory]
    [InlineData("data: [{ dataset: arms, site: north, subjects: own.csv }]\nfeatures: [classic+own, column.x]")]
    [InlineData("features: own")]
    public async Task A_studys_tables_travel_with_it_and_give_what_they_give_at_home(string lines)
    {
        await using var consortium = await Consortium.StartAsync();
        var folder = consortium.Clinic.Folder;
        folder.Write("own.csv", string.Join('\n', Enumerable.Range(0, 10)
            .Select(i => $"p{i:00}.hea,patient-{i:00},{(i % 2 == 0 ? "myopathy" : "neuropathy")},{i * 7 % 11}")
            .Prepend("file,subject,label,x")));
        var study = folder.Write("own.yaml", $"{lines}\ntables: {{ own: own.csv }}\nsplit: {{ folds: 2 }}\nmodels: [lda]");

        var sent = (await consortium.OkAsync("analyst", "run", study, "--json")).Json;
        await consortium.OkAsync("analyst", "results", "last", "--parquet", folder["out"]);
        await consortium.OkAsync("analyst", "report", "last", "-o", folder["r.html"], "--figures", folder["out"]);
        await Cli.RunAsync(
            "upload", folder["north/recordings.csv"], "--dataset", "arms", "--site", "north", "--workspace", folder["home"]);
        var home = (await Cli.RunAsync("run", study, "--json", "--workspace", folder["home"])).Json;

        Assert.True(JsonNode.DeepEquals(home["tasks"], sent["tasks"]));
        Assert.True(File.Exists(folder["out/features.parquet"]) && File.Exists(folder["out/figure-01-flow.svg"]));
    }

    [Fact]
    public async Task A_table_tells_a_researcher_of_withdrawn_codes_only_in_datasets_that_they_may_use()
    {
        await using var hub = await Consortium.StartAsync();
        hub.Clinic.Folder.Write("own.csv", string.Join('\n', Enumerable.Range(0, 10)
            .Select(i => $"p{i:00}.hea,south,patient-{i:00},{(i % 2 == 0 ? "myopathy" : "neuropathy")},{i * 7 % 11}")
            .Prepend("file,site,subject,label,x")));
        var study = hub.Clinic.Folder.Write(
            "own.yaml", "features: own\ntables: { own: own.csv }\nsplit: { folds: 2 }\nmodels: [lda]");
        await hub.OkAsync("outsider", "run", study);
        await hub.OkAsync("analyst", "run", study);
        var before = await SeenAsync("outsider");

        await hub.OkAsync("south", "withdraw", "arms", "--subject", "patient-03");

        Assert.Contains("withdrawn", await hub.RefusedAsync("analyst", "results", "last"));
        Assert.Equal(9, (int)(await hub.OkAsync("analyst", "run", study, "--json")).Json["data"]!["subjects"]!);
        Assert.Equal(before, await SeenAsync("outsider"));

        async Task<string> SeenAsync(string person) => (await hub.OkAsync(person, "run", study, "--dry-run", "--json")).Out
            + (await hub.OkAsync(person, "status", "--json")).Out + (await hub.OkAsync(person, "results", "last")).Out;
    }
}
