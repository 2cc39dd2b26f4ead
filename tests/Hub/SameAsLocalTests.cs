using System.Text.Json.Nodes;

namespace Biosweep.Tests.Hub;

public sealed class SameAsLocalTests
{
    [Fact]
    public async Task Commands_print_through_a_hub_what_they_print_on_its_workspace()
    {
        await using var hub = await Consortium.StartAsync();
        var (id, other) = (await hub.ExperimentAsync("admin"), await hub.ExperimentAsync("admin"));
        string[][] commands =
        [
            ["datasets"], ["datasets", "arms", "--json"], ["datasets", "amrs"], ["run", hub.Study(), "--dry-run"],
            ["run", hub.Study(), "--dry-run", "--json"], ["status"], ["status", "last", "--json"], ["status", "ffffffffff"],
            ["wait", id], ["results", id], ["results", id[..6], "--json"], ["resume", id, "--json"], ["cancel", id],
            ["user", "list"], ["user", "list", "--json"], ["user", "revoke", "nobody"], ["audit", "--user", "north"],
            ["prune", "--experiment", other], ["prune", "--json"], ["export", id, "-o", hub.Clinic.Folder["x"], "--trial", "9"],
        ];

        foreach (var command in commands)
        {
            var (remote, local) = await BothAsync(hub, _ => command);
            Assert.Equal(local, remote);
        }
    }

    [Theory]
    [InlineData("report", "last", "-o")]
    [InlineData("report", "last", "-o", "OUT.html", "--figures")]
    [InlineData("results", "last", "--csv")]
    [InlineData("results", "last", "--parquet")]
    [InlineData("export", "last", "-o")]
    [InlineData("init", "--dataset", "arms", "-o")]
    public async Task Files_written_through_a_hub_are_those_written_on_its_workspace(params string[] command)
    {
        await using var hub = await Consortium.StartAsync();
        await hub.ExperimentAsync("admin");

        var (remote, local) = await BothAsync(hub, side =>
            [.. command.Select(word => word.Replace("OUT", hub.Clinic.Folder[$"{side}/out"])), hub.Clinic.Folder[$"{side}/out"]]);

        Assert.Equal((0, local.Error), (remote.Status, remote.Error.Replace("remote", "local")));
        Assert.NotEmpty(FilesOf("local"));
        Assert.Equal(FilesOf("local"), FilesOf("remote"));

        List<string> FilesOf(string side) => [.. Directory.GetFiles(hub.Clinic.Folder[side], "*", SearchOption.AllDirectories)
            .Order()
            .Select(path => Path.GetFileName(path) + Convert.ToHexString(File.ReadAllBytes(path)))];
    }

    [Fact]
    public async Task A_researchers_tasks_are_those_of_a_laptop_with_the_sites_files()
    {
        await using var hub = await Consortium.StartAsync();
        var remote = (await hub.OkAsync("analyst", "run", hub.Study(), "--json", "--seed", "7")).Json;

        var study = hub.Clinic.Study(
            data: "{ recordings: north/recordings.csv, site: north }, { recordings: south/recordings.csv, site: south }");
        var local = await Cli.RunAsync("run", study, "--json", "--seed", "7", "--workspace", hub.Clinic.Folder["laptop"]);

        Assert.Equal(local.Json["tasks"]!.ToJsonString(), remote["tasks"]!.ToJsonString());
        using var answer = await hub.SendAsync("analyst", "GET", "/api/v1/experiments/last/results");
        Assert.True(JsonNode.DeepEquals(
            remote, JsonNode.Parse(await answer.Content.ReadAsStringAsync(Consortium.Stop))));
    }

    [Fact]
    public async Task A_wrong_study_is_refused_with_its_lines()
    {
        await using var hub = await Consortium.StartAsync();

        var error = await hub.RefusedAsync("analyst", "run", hub.Study(more: "split: { by: ward }"));

        Assert.StartsWith("error: study.yaml:5: ", error);
        Assert.Contains("ward", error);
    }

    private static async Task<(CliResult Remote, CliResult Local)> BothAsync(Consortium hub, Func<string, string[]> command)
    {
        string[] workspace = ["--workspace", hub.Clinic.Workspace];
        return (await RunAsync("remote", hub.FlagsOf("admin")), await RunAsync("local", workspace));

        // Advice names the flags that were given.
        async Task<CliResult> RunAsync(string side, string[] flags)
        {
            var (result, given) = (await Cli.RunAsync([.. command(side), .. flags]), $" {string.Join(' ', flags)}");
            return new(result.Status, result.Out.Replace(given, ""), result.Error.Replace(given, ""));
        }
    }
}
