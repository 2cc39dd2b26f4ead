using System.Text;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Hub;

public sealed class AuditTests
{
    [Fact]
    public async Task The_log_says_who_did_what_with_which_versions_and_outlasts_a_prune()
    {
        await using var hub = await Consortium.StartAsync();
        var id = await hub.ExperimentAsync("analyst");
        await hub.OkAsync("colleague", "export", id, "-o", hub.Clinic.Folder["model"]);
        await hub.OkAsync("admin", "user", "grant", "outsider", "--dataset", "arms");
        await hub.OkAsync("south", "withdraw", "arms", "--subject", "patient-03");
        await hub.RefusedAsync("analyst", "results", id);
        await hub.OkAsync("admin", "prune", "--yes");

        var entries = await hub.AuditAsync("--dataset", "arms");

        const string Both = "north1 south1";
        Assert.Equal(
            [
                "admin user true ", "admin user true ", "north upload true north1", "south upload true south1",
                $"analyst run true {Both}", $"analyst results true {Both}", $"colleague export true {Both}", "admin grant true ",
                "south withdraw true south", "south upload true south2", $"analyst results false {Both}",
                $"admin prune true {Both}",
            ],
            entries.Select(entry => $"{entry["user"]} {entry["action"]} {entry["allowed"]} "
                + string.Join(' ', entry["datasets"]!.AsArray().Select(one => $"{one!["site"]}{one["version"]}"))));
        Assert.Equal(entries.Count - 4, (await hub.AuditAsync("--dataset", "arms", "--since", $"{entries[4]["time"]}")).Count);
    }

    [Fact]
    public async Task Each_download_is_logged_and_a_refusal_under_the_command_that_was_refused()
    {
        await using var hub = await Consortium.StartAsync();
        var (id, folder) = (await hub.ExperimentAsync("analyst"), hub.Clinic.Folder["out"]);

        await hub.OkAsync("colleague", "report", id, "-o", hub.Clinic.Folder["report.html"], "--figures", folder);
        await hub.OkAsync("colleague", "results", id);
        await hub.OkAsync("colleague", "results", id);
        await hub.RefusedAsync("outsider", "cancel", id);
        await hub.RefusedAsync("outsider", "export", id, "-o", hub.Clinic.Folder["model"]);

        Assert.Equal(["report", "report", "results", "results"], await ActionsAsync("colleague"));
        Assert.Equal(["cancel", "export"], await ActionsAsync("outsider"));

        async Task<IEnumerable<string?>> ActionsAsync(string person) =>
            (await hub.AuditAsync("--user", person)).Select(entry => (string?)entry["action"]);
    }

    [Fact]
    public async Task Sending_a_long_recording_is_no_download_but_reading_its_samples_back_is()
    {
        await using var hub = await Consortium.StartAsync(withData: false);
        hub.Clinic.Folder.Write("long/long.dat", new byte[StoredRecording.MostWholeBytes + 2]);
        hub.Clinic.Folder.Write("long/long.hea", "long 1 2000\nlong.dat 16 30000/mV 16 0 0 0 0 EMG");
        var manifest = hub.Clinic.Folder.Write("long/recordings.csv", "file,subject,label\nlong.hea,one,healthy");

        await hub.OkAsync("north", "agent", manifest, "--dataset", "long", "--once", "--quiet-time", "0");
        await hub.OkAsync("north", "upload", manifest, "--dataset", "long");
        Assert.Equal(["upload"], await ActionsAsync());

        var chunk = (await new FolderStore(hub.Clinic.Workspace).ListAsync(Keys.Chunks("site-north"), Consortium.Stop))[0];
        using var samples = await hub.SendAsync("north", "GET", $"/api/v1/blobs/{chunk.Key}");
        Assert.Equal(["upload", "download"], await ActionsAsync());

        async Task<IEnumerable<string?>> ActionsAsync() =>
            (await hub.AuditAsync("--user", "north")).Select(entry => (string?)entry["action"]);
    }

    [Fact]
    public async Task Nothing_stored_holds_a_token_and_the_log_no_trace_of_a_subject()
    {
        await using var hub = await Consortium.StartAsync();
        var token = hub.TokenOf("analyst");
        await hub.OkAsync("south", "withdraw", "arms", "--subject", "patient-03");
        Assert.DoesNotContain(token, await hub.RefusedAsync("analyst", "datasets", token));
        await hub.RefusedAsync("analyst", "status", token);
        await hub.RefusedAsync("analyst", "status", "patient-03");
        await hub.RefusedAsync("analyst", "export", await hub.ExperimentAsync("analyst"), "-o", "m", "--subject", "patient-03");

        var files = Directory.GetFiles(hub.Clinic.Workspace, "*", SearchOption.AllDirectories).Where(path =>
            !path.Contains(".locks"))
            .ToLookup(path => path.Contains("audit"), path => Encoding.Latin1.GetString(File.ReadAllBytes(path)));

        Assert.DoesNotContain(files.SelectMany(texts => texts), text => text.Contains(token[4..]));
        var hash = Keys.NameOf(Keys.WithdrawnSubject("site-south", "arms", "patient-03")).Split('-')[^1];
        Assert.Contains(files[true], text => text.Contains("a subject"));
        Assert.DoesNotContain(files[true], text => text.Contains("patient") || text.Contains(hash));
    }

    [Fact]
    public async Task An_action_that_cannot_be_recorded_is_not_done()
    {
        await using var hub = await Consortium.StartAsync();
        var id = await hub.ExperimentAsync("analyst");
        var log = Path.Combine(hub.Clinic.Workspace, "platform", "audit");
        var before = await StateAsync();
        Directory.Move(log, log + "-aside");
        File.WriteAllText(log, "");

        (string, string[])[] actions =
        [
            ("analyst", ["run", hub.Study()]), ("analyst", ["results", id]), ("north", ["withdraw", "legs"]),
            ("north", ["upload", hub.Clinic.Folder["north/recordings.csv"], "--dataset", "more"]),
            ("admin", ["user", "grant", "outsider", "--dataset", "arms"]),
            ("admin", ["prune", "--experiment", id, "--yes", "--json"]),
        ];
        foreach (var (person, command) in actions)
        {
            var result = await hub.RunAsync(person, command);
            Assert.Equal((1, ""), (result.Status, result.Out));
            Assert.DoesNotContain(hub.Clinic.Workspace, result.Error);
        }

        Assert.Equal(before, await StateAsync());

        async Task<string> StateAsync() =>
            (await hub.OkAsync("admin", "status")).Out + (await hub.OkAsync("admin", "datasets")).Out
            + (await hub.OkAsync("admin", "user", "list")).Out;
    }

    [Fact]
    public async Task A_token_ends_at_the_next_request_and_a_renewed_one_replaces_it()
    {
        await using var hub = await Consortium.StartAsync(withData: false);
        await hub.OkAsync("admin", "user", "revoke", "analyst");
        Assert.Contains("revoked", await hub.RefusedAsync("analyst", "datasets"));
        Assert.Contains("user renew", await hub.RefusedAsync("admin", "user", "add", "analyst", "--role", "operator"));

        hub.Clinic.Folder.Write("renewed.token", (await hub.OkAsync("admin", "user", "renew", "analyst", "--days", "2")).Out);

        await hub.OkAsync("renewed", "datasets");
        Assert.Contains("does not know this token", await hub.RefusedAsync("analyst", "datasets"));
        hub.Time.Advance(TimeSpan.FromDays(2));
        Assert.Contains("expired", await hub.RefusedAsync("renewed", "datasets"));
    }
}
