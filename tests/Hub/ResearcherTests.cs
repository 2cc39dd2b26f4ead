using System.Net;
using System.Text.Json;

namespace Biosweep.Tests.Hub;

public sealed class ResearcherTests
{
    private static readonly string[] OnAnExperiment = ["status", "wait", "results", "cancel", "resume", "report"];

    [Fact]
    public async Task A_dataset_that_was_not_granted_is_like_one_that_does_not_exist()
    {
        await using var hub = await Consortium.StartAsync();

        Assert.Equal(["arms", "arms"], (await hub.OkAsync("analyst", "datasets", "--json")).Json.AsArray().Select(one =>
            $"{one!["name"]}"));
        Func<string, string[]>[] commands =
        [
            name => ["datasets", name], name => ["run", hub.Study(name)], name => ["run", hub.Study(name), "--dry-run"],
            name => ["init", "--dataset", name, "-o", hub.Clinic.Folder["draft.yaml"]],
        ];
        foreach (var command in commands)
        {
            var hidden = await hub.RefusedAsync("analyst", command("legs"));
            Assert.Equal(hidden, (await hub.RefusedAsync("analyst", command("lego"))).Replace("lego", "legs"));
        }

        Assert.Equal(
            4, (await hub.AuditAsync("--user", "analyst", "--dataset", "legs")).Count(entry => !(bool)entry["allowed"]!));
    }

    [Fact]
    public async Task An_experiment_on_a_dataset_that_was_not_granted_is_like_one_that_does_not_exist()
    {
        await using var hub = await Consortium.StartAsync();
        var (id, none) = (await hub.ExperimentAsync("analyst"), "0123456789");

        foreach (var verb in OnAnExperiment)
        {
            Assert.Equal(
                await hub.RefusedAsync("outsider", verb, id), (await hub.RefusedAsync("outsider", verb, none)).Replace(none, id));
        }

        Assert.Contains("There is no experiment", await hub.RefusedAsync("outsider", "status", id[..1]));
        Assert.Contains("There is no experiment", await hub.RefusedAsync("outsider", "run", hub.Study($"legs, as_of: \"{id}\"")));
        Assert.Empty((await hub.OkAsync("outsider", "status", "--json")).Json.AsArray());
        Assert.Contains("no experiment that you may see", (await hub.OkAsync("outsider", "status")).Out);
        foreach (var part in (string[])["results", "scores", "report", "model", "csv", "parquet", "figures"])
        {
            using var answer = await hub.SendAsync("outsider", "GET", $"/api/v1/experiments/{id}/{part}");
            Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
        }
    }

    [Fact]
    public async Task A_colleague_reads_an_experiment_but_cannot_stop_it_and_last_is_ones_own()
    {
        await using var hub = await Consortium.StartAsync();
        var first = await hub.ExperimentAsync("analyst");
        Assert.Contains("No experiment has been run", await hub.RefusedAsync("colleague", "status", "last"));
        var second = await hub.ExperimentAsync("colleague");

        await hub.OkAsync("colleague", "results", first);
        Assert.Contains("someone else's", await hub.RefusedAsync("colleague", "cancel", first));
        Assert.Contains("someone else's", await hub.RefusedAsync("colleague", "resume", first));
        Assert.Equal(first, $"{(await hub.OkAsync("analyst", "status", "last", "--json")).Json["id"]}");
        Assert.Equal(second, $"{(await hub.OkAsync("colleague", "status", "last", "--json")).Json["id"]}");
    }

    [Fact]
    public async Task A_grant_that_ends_closes_the_experiments_made_with_it()
    {
        await using var hub = await Consortium.StartAsync();
        var id = await hub.ExperimentAsync("analyst");

        await hub.OkAsync("admin", "user", "grant", "analyst", "--remove", "arms");
        Assert.Contains("There is no experiment", await hub.RefusedAsync("analyst", "results", id));

        await hub.OkAsync("admin", "user", "grant", "analyst", "--dataset", "Arms");
        await hub.OkAsync("analyst", "results", id);
    }

    [Theory]
    [InlineData("--subject", "patient-03")]
    [InlineData("--column", "fold")]
    [InlineData]
    public async Task A_withdrawal_closes_results_and_models_at_once_and_for_everyone(params string[] what)
    {
        await using var hub = await Consortium.StartAsync();
        var id = await hub.ExperimentAsync("analyst");

        await hub.OkAsync("south", ["withdraw", "arms", .. what]);

        string[][] closed =
            [["results", id], ["wait", id], ["resume", id], ["report", id], ["export", id, "-o", hub.Clinic.Folder["m"]]];
        foreach (var (person, command) in closed.SelectMany(command => new[] { ("analyst", command), ("admin", command) }))
        {
            Assert.Contains("withdrawn", await hub.RefusedAsync(person, command));
        }

        Assert.True((bool)(await hub.OkAsync("analyst", "status", id, "--json")).Json["withdrawn"]!);
        await hub.ExperimentAsync("analyst");
    }

    [Fact]
    public async Task No_path_in_a_study_is_opened_on_the_hub()
    {
        await using var hub = await Consortium.StartAsync();
        var secret = hub.Clinic.Folder.Write("secret.csv", "file,subject,label,classified\np00.hea,patient-00,a,1\n");
        var path = JsonSerializer.Serialize(secret);
        string[] parts =
        [
            $"data: [{{ recordings: {path} }}]", $"data: [{{ dataset: arms, subjects: {path} }}]",
            $"data: [{{ dataset: arms }}]\ntables: {{ own: {path} }}", $"tables: {{ own: {path} }}",
        ];

        foreach (var (part, route) in parts.SelectMany(part => new[] { (part, "previews"), (part, "experiments") }))
        {
            var present = await AnswerAsync(part, route);
            File.Move(secret, secret + ".gone");
            Assert.Equal(await AnswerAsync(part, route), present);
            File.Move(secret + ".gone", secret);
        }

        async Task<string> AnswerAsync(string part, string route)
        {
            var features = part.Contains("own:") ? "own" : "classic";
            var body = JsonSerializer.Serialize(new { study = $"{part}\nfeatures: {features}\nmodels: [knn]", file = secret });
            using var answer = await hub.SendAsync("admin", "POST", $"/api/v1/{route}", body);
            Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
            return await answer.Content.ReadAsStringAsync(Consortium.Stop);
        }
    }

    [Fact]
    public async Task A_study_carries_its_own_tables()
    {
        await using var hub = await Consortium.StartAsync();
        var lines = Enumerable.Range(0, 10).Select(i => $"p{i:00}.hea,{i * 7 % 5}");
        hub.Clinic.Folder.Write("own.csv", string.Join('\n', ["file,mine", .. lines]));
        var study = hub.Study("legs", more: "tables: { own: own.csv }");
        File.WriteAllText(study, File.ReadAllText(study).Replace("features: classic", "features: [classic, classic+own]"));

        var remote = await hub.OkAsync("outsider", "run", study, "--json");

        var local = await Cli.RunAsync("run", study, "--json", "--workspace", hub.Clinic.Workspace);
        Assert.Contains("classic+own", remote.Out);
        Assert.Equal(local.Json["tasks"]!.ToJsonString(), remote.Json["tasks"]!.ToJsonString());
    }

    [Fact]
    public async Task A_repeated_submission_is_one_experiment()
    {
        await using var hub = await Consortium.StartAsync();
        var body = JsonSerializer.Serialize(new { study = File.ReadAllText(hub.Study()) });

        var ids = await Task.WhenAll(((string[])["analyst", "analyst", "analyst", "colleague"]).Select(async person =>
        {
            using var answer = await hub.SendAsync(
                person, "POST", "/api/v1/experiments", body, request => request.Headers.Add("Idempotency-Key", "one"));
            return answer.EnsureSuccessStatusCode().Headers.Location;
        }));

        Assert.Equal([ids[0], ids[3]], ids.Distinct());
        Assert.Equal(2, (await hub.OkAsync("admin", "status", "--json")).Json.AsArray().Count);
        Assert.Single(await hub.AuditAsync("--user", "analyst"));
    }

    [Fact]
    public async Task A_second_withdrawal_closes_an_experiment_that_the_first_left_open()
    {
        await using var hub = await Consortium.StartAsync();
        var id = await hub.ExperimentAsync("outsider", "legs");
        await hub.OkAsync("south", "withdraw", "arms", "--subject", "patient-03");
        await hub.OkAsync("outsider", "results", id);

        await hub.OkAsync("north", "withdraw", "legs", "--subject", "patient-04");

        Assert.Contains("withdrawn", await hub.RefusedAsync("outsider", "results", id));
    }
}
