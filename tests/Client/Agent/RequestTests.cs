using System.IO.Hashing;
using System.Text;
using System.Text.Json.Nodes;
using Biosweep.Application.Agent;
using Biosweep.Storage.Sites;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.Client.Agent;

public sealed class RequestTests
{
    private static CancellationToken Token => Sites.Token;

    [Fact]
    public async Task A_waiting_study_names_the_site_and_the_time_and_cancelling_takes_the_request_back()
    {
        using var sites = await KeepingAsync();

        var (run, status) = await sites.StartWaitingAsync();
        var agent = Assert.Single(await AgentLister.ListAsync(sites.Store, TimeProvider.System, Token));
        await sites.CliAsync("prune", "--yes");
        Assert.Single(sites.Files("site-north/requests"));
        await sites.CliAsync("cancel", "last");
        await run;

        Assert.Matches(
            @"^Site north .* since \d{4}-\d\d-\d\d [\d:]{8} UTC; its agent was last seen at ", (string)status["waiting"]!);
        Assert.Equal(("north", "data", true, true, 1),
            (agent.Site, agent.Dataset, agent.KeepsSignals, agent.IsRecent, agent.OpenRequests));
        Assert.Empty(sites.Files("site-north/requests"));
    }

    [Fact]
    public async Task A_declined_study_fails_with_the_reason_and_goes_on_once_the_site_allows_it()
    {
        using var sites = await KeepingAsync();

        var declined = await sites.RunAsync("signal: { window: 0.05 }", "features: hudgins");
        Assert.Empty(sites.Files("platform/features").Concat(sites.Files("site-north/answers")));
        File.WriteAllText(sites.Policy, "shortest_window: 0.05");
        var resumed = await sites.AnsweredAsync("resume", "last", "--json");

        Assert.Equal((1, 0), (declined.Status, resumed.Status));
        Assert.Matches("Site north declined the study: .* no window shorter than 0.1 s", declined.Error);
        Assert.Equal(
            ["declined", "accepted"], File.ReadLines(sites.Log).Select(line => (string?)JsonNode.Parse(line)!["decision"]));
        Assert.Empty(sites.Files("site-north/requests").Concat(sites.Files("site-north/answers")));
    }

    [Fact]
    public async Task What_was_sent_is_remembered_through_restarts_and_a_torn_line_but_a_damaged_log_stops_the_agent()
    {
        using var sites = await KeepingAsync();
        File.WriteAllText(sites.Policy, "most_preparations: 1");

        var first = await sites.RunAsync("signal: { start: 0.1 }");
        File.AppendAllText(sites.Log, "{\"time\":\"20");
        var second = await sites.RunAsync("signal: { start: 0.101 }");
        File.WriteAllLines(sites.Log, File.ReadAllLines(sites.Log).Select(line => line[1..]));
        var damaged = await sites.OnceAsync("north", "--keep-signals");

        Assert.Equal((0, 1, 2), (first.Status, second.Status, damaged.Status));
        Assert.Contains("With what was sent before", second.Error, StringComparison.Ordinal);
        Assert.Contains("requests.jsonl:1: This line is damaged", damaged.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wrong_policy_leaves_the_request_open()
    {
        using var sites = await KeepingAsync();
        var (run, _) = await sites.StartWaitingAsync();
        using var agent = await sites.OpenAsync();

        File.WriteAllText(sites.Policy, "set: classic");
        await Assert.ThrowsAsync<InputException>(() => agent.ReplyAsync(Token));
        File.WriteAllText(sites.Policy, "sets: classic");
        await agent.ReplyAsync(Token);

        Assert.Equal(0, (await run).Status);
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_file_that_is_gone_or_changed_fails_the_study_and_is_not_left_out(bool isGone)
    {
        using var sites = await KeepingAsync();
        File.Move(sites.Folder["north/p2.dat"], sites.Folder["aside.dat"]);
        if (!isGone)
        {
            File.Copy(sites.Folder["south/p2.dat"], sites.Folder["north/p2.dat"]);
        }

        var failed = await sites.RunAsync();
        File.Move(sites.Folder["aside.dat"], sites.Folder["north/p2.dat"], overwrite: true);

        Assert.Equal(1, failed.Status);
        Assert.Contains("p2.hea is gone or has changed", failed.Error, StringComparison.Ordinal);
        Assert.Equal(0, (await sites.AnsweredAsync("resume", "last")).Status);
    }

    [Theory]
    [InlineData("\"classic\"", "\"../x\"", "There is no feature set")]
    [InlineData("\"classic\"", "null", "malformed")]
    [InlineData("\"recordings\":[\"", "\"recordings\":[\"../", "malformed")]
    [InlineData("\"start\":0", "\"start\":-1", "The start must be")]
    [InlineData("\"start\":0", "\"start\":0,\"raw\":true", "cannot read the request")]
    [InlineData("\"items\":[", "\"items\":[null,", "malformed")]
    [InlineData("\"channels\":[", "\"channels\":[{},", "malformed")]
    [InlineData("\"methods\":{\"features\":", "\"methods\":{\"features\":9", "different versions")]
    public async Task A_request_that_makes_no_sense_is_declined_and_logged(string text, string replacement, string reason)
    {
        using var sites = await KeepingAsync();
        var (queue, hash) = (new RequestQueue(sites.Store, "north", "data"), await Sites.FirstHashAsync(sites.Store));
        await queue.AddAsync(new("0123456789", "s", MethodVersions.Current, [new(AnswerTests.Recipe, [hash])]), Token);
        var path = Assert.Single(sites.Files("site-north/requests"));
        var json = File.ReadAllText(path).Split("\"content\":")[1][..^1].Replace(text, replacement, StringComparison.Ordinal);
        var checksum = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(json));
        File.WriteAllText(path, Sentence.Of($$"""{"format":2,"checksum":"{{checksum:x16}}","content":{{json}}}"""));

        await sites.KeepAsync("north");

        var reply = await queue.ReadReplyAsync(Assert.Single(await queue.ListAsync(Token)).Key, Token);
        Assert.Contains(reason, reply!.Refusal, StringComparison.Ordinal);
        Assert.Contains("\"declined\"", Assert.Single(File.ReadAllLines(sites.Log)), StringComparison.Ordinal);
        Assert.Empty(sites.Files("site-north/answers"));
    }

    [Fact]
    public async Task A_subject_who_withdraws_while_a_study_waits_is_not_answered_for()
    {
        using var sites = await KeepingAsync();
        var (run, _) = await sites.StartWaitingAsync();

        await sites.CliAsync("withdraw", "data", "--subject", "n1");
        await sites.KeepAsync("north");

        Assert.Contains("a recording that was withdrawn", (await run).Error, StringComparison.Ordinal);
        Assert.Empty(sites.Files("platform/features").Concat(sites.Files("site-north/answers")));
    }

    [Fact]
    public async Task Pruning_after_a_withdrawal_leaves_no_request_answer_or_feature()
    {
        using var sites = await KeepingAsync();
        await sites.RunAsync();
        var (queue, hash) = (new RequestQueue(sites.Store, "north", "data"), await Sites.FirstHashAsync(sites.Store));
        await queue.AddAsync(new("0123456789", "s", MethodVersions.Current, [new(AnswerTests.Recipe, [hash])]), Token);
        await sites.KeepAsync("north");
        Assert.DoesNotContain("lacks", (await sites.CliAsync("prune")).Error, StringComparison.Ordinal);

        await sites.CliAsync("withdraw", "data", "--subject", "n0");
        var pruned = (await sites.CliAsync("prune", "--yes", "--json")).Json;

        Assert.Equal(3, (int)pruned["kinds"]!["requests"]!["count"]!);
        string[] emptied = ["site-north/requests", "site-north/answers", "platform/features", "platform/tables"];
        Assert.Empty(emptied.SelectMany(sites.Files));
    }

    private static async Task<Sites> KeepingAsync()
    {
        var sites = new Sites();
        await sites.KeepAsync("north");
        return sites;
    }
}
