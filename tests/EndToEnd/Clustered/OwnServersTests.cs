namespace Biosweep.Tests.EndToEnd.Clustered;

[Collection(RealProcesses.Name)]
public sealed class OwnServersTests(S3Server s3, RedisServer redis) : IClassFixture<S3Server>, IClassFixture<RedisServer>
{
    [Fact]
    public async Task An_experiment_gives_the_same_bytes_though_Redis_loses_everything_and_the_S3_server_is_killed()
    {
        using var cluster = await LocalCluster.OnOwnServersAsync(s3, redis);
        LocalCluster.SiloProcess[] silos = [await cluster.AddSiloAsync(), await cluster.AddSiloAsync()];
        var id = await cluster.StartSlowStudyAsync(silos);

        s3.Kill();
        redis.Kill();
        Assert.InRange(cluster.Computed.Count, 1, SlowStudy.Units - 1);
        await redis.StartAsync();
        await Processes.UntilAsync(
            "both silos have joined again", () => silos.All(silo => silo.Process.Error.Split("The silo is ready").Length > 2));
        await s3.StartAsync();

        await cluster.AssertFinishesByItselfAsync(id);
        Assert.Equal(0, (await cluster.RunAsync("wait", id)).Status);
        Assert.DoesNotContain(redis.Password, cluster.Logs);
        Assert.DoesNotContain(s3.Variables["AWS_SECRET_ACCESS_KEY"], cluster.Logs);
    }

    [Fact]
    public async Task A_wrong_setting_is_named_and_its_password_is_not()
    {
        using var cluster = await LocalCluster.OnOwnServersAsync(s3, redis);
        (string[] Args, int Status, string Said)[] cases =
        [
            (["silo", "--membership", $"redis://:mistyped@127.0.0.1:{redis.Port}"], 1, "refused the request"),
            (["silo", "--membership", $"redis://:mistyped@127.0.0.1:{Processes.FreePort()}"], 1, "cannot be reached"),
            (["silo", "--membership", "mistyped:6379"], 2, "has to be redis://"),
            (["silo", "--membership", ""], 2, "listed in Redis"),
            (["silo", "--probe-seconds", "0.1"], 2, "from 1 to 600"),
            (["status", "--storage", "s3://host/bucket"], 2, "name alone"),
            (["site", "add", "north"], 2, "go through the hub"),
            (["datasets", "--membership", ""], 0, ""),
        ];

        await Assert.AllAsync(cases, async wrong =>
        {
            var result = await cluster.RunAsync(wrong.Args);
            Assert.Contains(wrong.Said, result.Error);
            Assert.Equal(wrong.Status, result.Status);
            Assert.DoesNotContain("mistyped", result.Error);
        });
    }
}
