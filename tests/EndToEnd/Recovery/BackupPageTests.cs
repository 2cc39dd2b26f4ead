using System.Text.Json.Nodes;
using Biosweep.Tests.EndToEnd.Clustered;
using Biosweep.Tests.EndToEnd.Manual;

namespace Biosweep.Tests.EndToEnd.Recovery;

[Collection(RealProcesses.Name)]
public sealed class BackupPageTests(S3Server s3, RedisServer redis) : IClassFixture<S3Server>, IClassFixture<RedisServer>
{
    [Fact]
    public async Task The_pages_commands_bring_a_lost_bucket_back_without_what_was_withdrawn_or_revoked_since()
    {
        Server.Require("rclone");
        using var cluster = await LocalCluster.OnOwnServersAsync(s3, redis);
        if (new Page("docs/backup.md").Blocks("sh").ToList() is not [_, var name, var nightly, var eachMinute, var restore])
        {
            throw new InvalidOperationException("The page has other blocks than this test knows.");
        }

        cluster.Clinic.Record(subjects: 6);
        var restored = await new Shell(cluster.Clinic.Folder.Path, cluster.Variables).RunAsync($"""
            {name}
            biosweep upload north --dataset emg --site north
            biosweep user add leaver --role operator
            {nightly}
            biosweep withdraw emg --subject patient-03 --site north
            biosweep user revoke leaver
            {eachMinute}
            export BIOSWEEP_STORAGE=s3://empty
            {restore}
            for what in datasets 'user list' audit; do biosweep $what --json > "$what.json"; done
            rclone lsf store:empty/site-north/recordings > recordings.txt
            """);

        Assert.Contains("nothing is damaged or missing", restored.Text.Split('\n')[^1]);
        Assert.Equal(5, (int)Assert.Single(Read("datasets"))!["subjects"]!);
        Assert.Equal(5, File.ReadAllLines(cluster.Clinic.Folder["recordings.txt"]).Length);
        Assert.True((bool)Assert.Single(Read("user list"))!["revoked"]!);
        Assert.Equal(["revoke", "restore"], Read("audit").Select(entry => (string?)entry!["action"]).TakeLast(2));

        JsonArray Read(string what) => JsonNode.Parse(File.ReadAllText(cluster.Clinic.Folder[$"{what}.json"]))!.AsArray();
    }
}
