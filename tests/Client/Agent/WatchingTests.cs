using Biosweep.Application.Agent;
using Biosweep.Signals.Formats.Wfdb;
using Microsoft.Extensions.Time.Testing;

namespace Biosweep.Tests.Client.Agent;

public sealed class WatchingTests : IDisposable
{
    private readonly Sites _sites = new();
    private readonly FakeTimeProvider _time = new();

    private static CancellationToken Token => Sites.Token;

    [Fact]
    public async Task A_file_is_published_once_it_and_its_companions_have_stopped_growing()
    {
        var (data, whole) = (_sites.Folder["north/p3.dat"], File.ReadAllBytes(_sites.Folder["north/p3.dat"]));
        File.Delete(data);
        using var agent = await _sites.OpenAsync(keep: false, _time);

        foreach (var length in (int[])[0, 0, 1000, 2000, 3000, whole.Length])
        {
            if (length > 0)
            {
                File.WriteAllBytes(data, whole[..length]);
            }

            await LookAsync(agent, times: 1);
        }

        Assert.Equal((1, 3), await _sites.LatestAsync());
        await LookAsync(agent, times: 1);
        Assert.Equal((2, 4), await _sites.LatestAsync());
        Assert.Equal(4, _sites.Files("site-north/recordings").Length);
    }

    [Fact]
    public async Task An_idle_look_does_not_call_the_store_and_a_restart_sends_nothing_again()
    {
        var store = new HookedStore(_sites.Store);
        using (var agent = await _sites.OpenAsync(keep: false, _time, store))
        {
            await LookAsync(agent);
            store.Calls.Clear();
            await LookAsync(agent);
            Assert.Empty(store.Calls);
        }

        using var restarted = await _sites.OpenAsync(keep: false, _time, store);
        await LookAsync(restarted);

        Assert.DoesNotContain(store.Calls, call => call.StartsWith("write", StringComparison.Ordinal));
        Assert.Equal((1, 4), await _sites.LatestAsync());
    }

    [Fact]
    public async Task The_agent_outlasts_an_outage_and_tells_of_it_once()
    {
        var store = new HookedStore(_sites.Store) { IsDown = true };
        using var agent = await _sites.OpenAsync(time: _time, store: store);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Token);
        var running = agent.RunAsync(stop.Token);

        while (await _sites.LatestAsync() != (1, 4) || _sites.Files("site-north/agents").Length == 0)
        {
            store.IsDown = store.Calls.Count < 30;
            _time.Advance(TimeSpan.FromMinutes(1));
        }

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        Assert.InRange(_sites.Remarks.Split("keeps trying").Length - 1, 1, 3);
    }

    [Theory]
    [InlineData("row removed", "no longer lists 1 file")]
    [InlineData("file removed", "There is no such file")]
    [InlineData("file damaged", "p3.hea is not published")]
    [InlineData("name reused", "would replace another subject's recording")]
    public async Task Nothing_is_dropped_by_itself(string change, string warning)
    {
        await _sites.OnceAsync();
        var (lines, header) = (File.ReadAllLines(_sites.Manifest), _sites.Folder["north/p3.hea"]);
        WfdbWriter.Write(_sites.Folder["north/p4.hea"], Sites.Simulate("emg", 0, seed: 44));
        string[] last = change switch { "row removed" => [], "name reused" => ["p3.hea,n9,myopathy"], _ => [lines[^1]] };
        File.WriteAllLines(_sites.Manifest, [.. lines[..^1], .. last, "p4.hea,n4,myopathy"]);
        Action act = change switch
        {
            "file damaged" => () => File.WriteAllText(header, "p3 1 1000"),
            "name reused" => () => WfdbWriter.Write(header, Sites.Simulate("emg", 0, seed: 99)),
            _ => () => File.Delete(header),
        };
        act();

        var again = await _sites.OnceAsync();

        Assert.Equal((0, (2, 5)), (again.Status, await _sites.LatestAsync()));
        Assert.Contains(warning, again.Error, StringComparison.Ordinal);
        Assert.Contains("1 added and 0 changed", again.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_row_that_left_the_manifest_is_still_answered_for_until_the_dataset_is_replaced()
    {
        await _sites.KeepAsync("north");
        File.WriteAllLines(_sites.Manifest, File.ReadAllLines(_sites.Manifest)[..^1]);
        await _sites.KeepAsync("north");

        var run = await _sites.RunAsync();
        var replaced = await _sites.OnceAsync("north", "--keep-signals", "--replace");

        Assert.Equal(0, run.Status);
        Assert.Contains("drops 1 recording", replaced.Error, StringComparison.Ordinal);
        Assert.Equal((2, 3), await _sites.LatestAsync());
    }

    [Fact]
    public async Task What_was_withdrawn_is_not_put_back_and_does_not_hold_up_the_rest()
    {
        await _sites.OnceAsync();
        await _sites.CliAsync("withdraw", "data", "--subject", "n1");
        File.AppendAllLines(_sites.Manifest, ["../south/p0.hea,n7,myopathy"]);

        Assert.Contains("was withdrawn, and cannot come back", (await _sites.OnceAsync()).Error, StringComparison.Ordinal);
        Assert.Equal((3, 4), await _sites.LatestAsync());
        await _sites.CliAsync("withdraw", "data");
        Assert.Contains("The dataset was withdrawn", (await _sites.OnceAsync()).Error, StringComparison.Ordinal);
        Assert.Equal(default, await _sites.LatestAsync());
    }

    [Fact]
    public async Task A_second_agent_on_the_same_folder_is_refused()
    {
        using var first = await _sites.OpenAsync();

        Assert.Contains("Another agent is using this folder", (await _sites.OnceAsync()).Error, StringComparison.Ordinal);
    }

    public void Dispose() => _sites.Dispose();

    private async Task LookAsync(SiteAgent agent, int times = 3)
    {
        for (var i = 0; i < times; i++)
        {
            await agent.WatchAsync(Token);
            _time.Advance(AgentSettings.UsualQuiet);
        }
    }
}
