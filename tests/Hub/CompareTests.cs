namespace Biosweep.Tests.Hub;

public class CompareTests
{
    [Fact]
    public async Task A_comparison_through_the_hub_is_the_local_one_and_needs_a_grant()
    {
        await using var hub = await Consortium.StartAsync();
        var first = await hub.ExperimentAsync("analyst");
        var run = await hub.OkAsync("analyst", "run", hub.Study(more: "calibrate: true\npermutations: 3"), "--json");
        string[] command = ["compare", first, (string)run.Json["id"]!, "--json"];

        var remote = await hub.OkAsync("colleague", command);

        Assert.Equal(3, (int)run.Json["tasks"]![0]!["permutation"]!["permutations"]!);
        Assert.Equal((await Cli.RunAsync([.. command, "--workspace", hub.Clinic.Workspace])).Out, remote.Out);
        await hub.RefusedAsync("outsider", command);
    }
}
