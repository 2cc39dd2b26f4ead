using System.Net;

namespace Biosweep.Tests.Hub.Pages;

public sealed class RoleTests(Browser browser)
{
    [Fact]
    public async Task An_experiment_is_watched_cancelled_and_resumed_and_the_site_sees_who_used_its_data()
    {
        await using var hub = await Consortium.StartAsync();
        await AddKeepingSiteAsync(hub);
        var id = (await hub.OkAsync("analyst", "run", hub.Study(), "--detach")).Out.Trim();
        await using var tab = await SignInAsync(hub, "analyst", $"/experiments/{id}");
        await tab.SeesAsync("Waiting", "#progress");
        await CancelAsync();
        await tab.CheckAsync("cancelled");
        await tab.ClickAsync("Resume");
        await tab.SeesAsync("running", ".lead");
        await tab.CheckAsync("running");
        await CancelAsync();

        await using var site = await SignInAsync(hub, "north", "/");
        Assert.Equal(["arms", "legs"], await site.ColumnAsync("datasets", 1));
        Assert.Equal(["north", "north"], await site.ColumnAsync("datasets", 2));
        Assert.Equal(["analyst"], await site.ColumnAsync("uses", 2));
        await site.CheckAsync("contributor");
        await site.RefusedAsync("/datasets/arms", 403);

        async Task CancelAsync()
        {
            await tab.Page.GetByText("Cancel…").ClickAsync();
            await tab.ClickAsync("Cancel the experiment");
            await tab.SeesAsync("cancelled", ".lead");
        }
    }

    [Fact]
    public async Task An_operator_keeps_people_reads_the_log_and_prunes()
    {
        await using var hub = await Consortium.StartAsync();
        var id = await hub.ExperimentAsync("analyst");
        await using var tab = await SignInAsync(hub, "admin", "/people");
        await tab.FillAsync("name", "analyst");
        await tab.FillAsync("datasets", "arms");
        await tab.ClickAsync("Add the person");
        await tab.SeesAsync("There is a person analyst already.");
        await tab.FillAsync("name", "guest");
        await tab.ClickAsync("Add the person");
        hub.Clinic.Folder.Write("guest.token", (await tab.Page.TextContentAsync(".token"))!);
        await tab.CheckAsync("people");

        await tab.ClickAsync("guest");
        await tab.FillAsync("dataset", "legs");
        await tab.ClickAsync("Grant");
        await tab.Page.GetByText("End the grant for arms…").ClickAsync();
        await tab.CheckAsync("person");
        await tab.ClickAsync("End the grant");
        Assert.Equal(
            ["legs"], (await hub.OkAsync("guest", "datasets", "--json")).Json.AsArray().Select(one => $"{one!["name"]}"));
        await tab.Page.GetByText("Revoke…").ClickAsync();
        await tab.ClickAsync("Revoke the token");
        Assert.Contains("revoked", await hub.RefusedAsync("guest", "datasets"));

        await tab.ClickAsync("Audit log");
        await tab.CheckAsync("audit");
        await tab.FillAsync("user", "admin");
        await tab.FillAsync("dataset", "legs");
        await tab.ClickAsync("Filter");
        Assert.Equal(["grant", "user"], await tab.ColumnAsync("entries", 3));

        await hub.OkAsync("north", "withdraw", "arms", "--subject", "patient-00");
        await tab.ClickAsync("System");
        Assert.Equal(["active"], await tab.ColumnAsync("silos", 3));
        await tab.SeesAsync("site-north", "#storage");
        await tab.CheckAsync("system");
        await tab.ClickAsync("Preview a prune");
        await tab.SeesAsync(id, "#experiments");
        await tab.Page.GetByText("Prune…").ClickAsync();
        await tab.CheckAsync("prune");
        await tab.ClickAsync("Remove all this for good");
        await tab.SeesAsync("All this was removed.");
        Assert.Empty((await hub.OkAsync("admin", "status", "--json")).Json.AsArray());
    }

    [Fact]
    public async Task What_was_seen_is_not_shown_without_a_grant_or_after_a_withdrawal_and_a_kept_signal_is_said_to_be()
    {
        await using var hub = await Consortium.StartAsync();
        var id = await hub.ExperimentAsync("analyst");
        await AddKeepingSiteAsync(hub);
        await using var tab = await SignInAsync(hub, "analyst", "/datasets/arms?recordings-search=west");
        await tab.ClickAsync("p00.hea");
        await tab.SeesAsync("Site west keeps this signal");
        await tab.CheckAsync("recording-kept");

        await tab.Page.GotoAsync("/datasets/arms");
        await tab.ClickAsync("p00.hea");
        string[] views = [$"{new Uri(tab.Page.Url).AbsolutePath}?handler=Drawing", $"/experiments/{id}/recordings/0",
            $"/experiments/{id}/rows"];
        Assert.All(await StatusesAsync("analyst"), status => Assert.Equal(HttpStatusCode.OK, status));
        Assert.All(await StatusesAsync("outsider"), status => Assert.Equal(HttpStatusCode.NotFound, status));

        await hub.OkAsync("north", "withdraw", "arms", "--subject", "patient-00");
        Assert.Equal([HttpStatusCode.BadRequest, HttpStatusCode.Gone, HttpStatusCode.Gone], await StatusesAsync("analyst"));
        await tab.Page.GotoAsync("/datasets/arms?recordings-search=north");
        Assert.Equal("p01.hea", (await tab.ColumnAsync("recordings", 1))[0]);

        Task<HttpStatusCode[]> StatusesAsync(string person) =>
            Task.WhenAll(views.Select(async view => (await hub.SendAsync(person, "GET", view)).StatusCode));
    }

    // Its agent then stops, so a study that needs its features waits.
    private static async Task AddKeepingSiteAsync(Consortium hub)
    {
        await hub.AddAsync("west", "--role", "contributor", "--site", "west");
        var manifest = hub.Clinic.Record("west", subjects: 2);
        await hub.OkAsync("west", "agent", manifest, "--dataset", "arms", "--keep-signals", "--once", "--quiet-time", "0");
    }

    private async Task<Tab> SignInAsync(Consortium hub, string person, string address)
    {
        var tab = await browser.OpenAsync(hub.Server.Url, address);
        await tab.FillAsync("token", hub.TokenOf(person));
        await tab.ClickAsync("Sign in");
        return tab;
    }
}
