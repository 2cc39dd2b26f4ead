using System.Net;

namespace Biosweep.Tests.Hub;

public sealed class ContributorTests
{
    [Fact]
    public async Task A_contributor_sees_what_their_site_holds_and_who_used_it()
    {
        await using var hub = await Consortium.StartAsync();
        await hub.ExperimentAsync("analyst");
        await hub.ExperimentAsync("analyst");

        var listed = (await hub.OkAsync("north", "datasets", "--json")).Json.AsArray();

        Assert.Equal(["arms north", "legs north"], listed.Select(one => $"{one!["name"]} {one["site"]}"));
        Assert.Equal(["analyst 2"], listed[0]!["used_by"]!.AsArray().Select(use => $"{use!["user"]} {use["experiments"]}"));
        Assert.Empty(listed[1]!["used_by"]!.AsArray());
        Assert.Matches(@"arms +analyst +2 ", (await hub.OkAsync("south", "datasets")).Out);
        Assert.DoesNotContain("used_by", (await hub.OkAsync("colleague", "datasets", "--json")).Out);
    }

    [Fact]
    public async Task An_upload_that_is_repeated_sends_nothing()
    {
        await using var hub = await Consortium.StartAsync();

        var again = await hub.OkAsync(
            "north", "upload", hub.Clinic.Folder["north/recordings.csv"], "--dataset", "arms", "--json");

        var site = again.Json["sites"]![0]!;
        Assert.Equal((0, 1), ((int)site["sent"]!, (int)site["version"]!));
    }

    [Fact]
    public async Task A_contributor_cannot_act_for_another_site()
    {
        await using var hub = await Consortium.StartAsync();

        var existing = await hub.RefusedAsync("south", "withdraw", "legs", "--site", "north");

        Assert.Equal(existing, await hub.RefusedAsync("south", "withdraw", "nothing", "--site", "nowhere"));
        Assert.Equal(existing, await hub.RefusedAsync(
            "south", "upload", hub.Clinic.Folder["south/recordings.csv"], "--dataset", "legs", "--site", "north"));
        Assert.DoesNotContain("legs", (await hub.RefusedAsync("south", "datasets", "legz")));
    }

    [Fact]
    public async Task No_key_outside_a_sites_own_container_is_reached()
    {
        await using var hub = await Consortium.StartAsync();
        string[] keys =
        [
            "site-north/datasets/arms/000001.json", "platform/people.json", "platform/audit/x", "site-south", "site-south/x",
            "site-south/../site-north/datasets/arms/000001.json", "site-south/%2e%2e/platform/people.json",
            "site-south/a/..%2f..%2fplatform/people.json", "site-south/a/..%5c..%5cplatform%5cpeople.json", "site-south//a/b",
            "site-south/a/%252e%252e/%252e%252e/platform/people.json", "site-southern/a/b",
            "SITE-NORTH/datasets/arms/000001.json",
            "site-south/a/.locks", $"site-south/a/{new string('x', 300)}", "%2fetc/a/passwd",
        ];
        var before = Snapshot();

        foreach (var (method, route) in new[] { ("GET", "blobs"), ("GET", "hashes"), ("GET", "listings"), ("PUT", "blobs") })
        {
            foreach (var key in keys.Where(key => (route, key) != ("listings", "site-south/x")))
            {
                using var answer = await hub.SendAsync("south", method, $"/api/v1/{route}/{key}", method == "PUT" ? "{}" : null);
                Assert.True(answer.StatusCode == HttpStatusCode.Forbidden, $"{method} {route}/{key}: {answer.StatusCode}");
            }
        }

        using var asOperator = await hub.SendAsync("admin", "PUT", "/api/v1/blobs/platform/audit/2026/x.json", "{}");
        using var over = await hub.SendAsync("south", "PUT", "/api/v1/blobs/site-south/datasets/arms/000001.json", "{}");
        Assert.Equal((HttpStatusCode.Forbidden, HttpStatusCode.PreconditionRequired), (asOperator.StatusCode, over.StatusCode));
        Assert.Equal(before, Snapshot());

        List<string> Snapshot() => [.. Directory.GetFiles(hub.Clinic.Folder[""], "*", SearchOption.AllDirectories)
            .Where(path => !path.Contains("audit"))
            .Select(path => $"{path} {File.GetLastWriteTimeUtc(path).Ticks}")
            .Order()];
    }

    [Theory]
    [InlineData("..")]
    [InlineData("../users")]
    [InlineData("a/../../audit")]
    [InlineData("%2e%2e")]
    public async Task Dots_in_a_name_reach_nothing_else(string name)
    {
        await using var hub = await Consortium.StartAsync(withData: false);

        Assert.Contains("There is no dataset", await hub.RefusedAsync("admin", "datasets", name));
        Assert.Contains("There is no experiment", await hub.RefusedAsync("admin", "status", name));
        Assert.Contains("There is no person", await hub.RefusedAsync("admin", "user", "revoke", name));
        Assert.Contains("name must be", await hub.RefusedAsync("admin", "user", "add", name, "--role", "operator"));
        Assert.Contains(
            "name must be", await hub.RefusedAsync("admin", "user", "add", "a", "--role", "contributor", "--site", name));
    }
}
