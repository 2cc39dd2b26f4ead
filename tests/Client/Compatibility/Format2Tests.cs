using System.Text.Json.Nodes;

namespace Biosweep.Tests.Client.Compatibility;

public sealed class Format2Tests() : FixtureTests(format: 2, intervals: "jackknife")
{
    [Fact]
    public async Task Every_stored_file_is_whole_and_the_people_and_their_log_are_read()
    {
        Assert.Empty((await InConsortiumAsync("verify"))["findings"]!.AsArray());
        Assert.True((bool)Assert.Single((await InConsortiumAsync("user", "list")).AsArray())!["revoked"]!);
        Assert.Equal(["user", "revoke"], (await InConsortiumAsync("audit")).AsArray().Select(entry => $"{entry!["action"]}"));
    }

    [Fact]
    public async Task An_experiment_keeps_its_calibration_permutations_and_groups()
    {
        var results = await InConsortiumAsync("results", (string)Expected("gestures")["id"]!, "--csv", Copy["tables"]);

        var (before, now) = (Expected("gestures")["tasks"]![0]!, results["tasks"]![0]!);
        Assert.Equal(Confusions(Expected("gestures")), Confusions(results));
        Assert.Equal((double)before["permutation"]!["p"]!, (double)now["permutation"]!["p"]!);
        Assert.Equal((double)before["calibration"]!["brier"]!, (double)now["calibration"]!["brier"]!, 1e-9);
        Assert.Equal(before["groups"]!["age"]!.AsObject().Select(band =>
            band.Key), now["groups"]!["age"]!.AsObject().Select(band => band.Key));
        Assert.Contains("own.mine", File.ReadLines(Copy["tables/features.csv"]).First());
    }

    [Fact]
    public async Task A_new_run_reads_recordings_from_their_chunks()
    {
        await InConsortiumAsync("prune", "--experiment", (string)Expected("long")["id"]!, "--yes");

        Assert.Equal(Confusions(Expected("long"), "lda"), Confusions(await InConsortiumAsync("run", Copy["long.yaml"]), "lda"));
    }

    [Theory, InlineData("lda"), InlineData("svm")]
    public Task A_calibrated_model_gives_the_recorded_classes_and_scores(string name) =>
        A_model_gives_the_recorded_classes_and_scores(name);

    private async Task<JsonNode> InConsortiumAsync(params string[] args) =>
        (await Cli.RunAsync([.. args, "--json", "--workspace", Copy["consortium"]])).Json;
}
