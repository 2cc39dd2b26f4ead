using System.Net;
using Biosweep.Tests.Hub.Pages;
using Microsoft.Playwright;

namespace Biosweep.Tests.Hub.Site;

public sealed class SitePageTests(Browser browser)
{
    private const string Script = "<script>alert(1)</script>";

    [Fact]
    public async Task A_contributor_picks_a_folder_looks_at_a_file_and_fills_in_the_manifest()
    {
        using var clinic = new Clinic();
        File.Delete(clinic.Record("site/exports", subjects: 4));
        clinic.Write(
            "site/exports/p03.hea", [.. Enumerable.Range(0, 4000).Select(i => Math.Clamp(2 * Math.Sin(i / 40.0), -1, 1))]);
        clinic.Folder.Write("site/exports/p04.txt", string.Join(
            '\n', Enumerable.Range(0, 900).Select(i => Sentence.Of($"{Math.Sin(i * i):F3}"))));
        await using var agent = await AgentPage.StartAsync(
            clinic.Folder["site"], "--workspace", clinic.Workspace, "--site", "north");
        await using var tab = await agent.OpenAsync(browser);
        await tab.CheckAsync("site-empty");

        await tab.ClickAsync("Pick a folder");
        await tab.ClickAsync("exports/");
        await tab.CheckAsync("site-folder");
        await tab.ClickAsync("Add this folder's recordings");
        await tab.SeesAsync("Added 5 new recordings");
        await tab.SeesAsync("Needs a rate");
        await tab.ClickAsync("exports/p03.hea");
        await tab.SeesAsync("The signal is clipped");
        await tab.SeesAsync("-1 to 1 mV");
        await tab.CheckAsync("site-file");
        await tab.Page.GoBackAsync();

        await tab.FillAsync("rate_hz-4", "fast");
        await tab.FillAsync("label-many", "healthy");
        await tab.Page.GetByLabel("All 5").CheckAsync();
        await tab.ClickAsync("Save the manifest");
        await tab.SeesAsync("exports/p04.txt: The rate 'fast' must be a number");
        await tab.CheckAsync("site-files");
        await tab.FillAsync("rate_hz-4", "2 kHz");
        await tab.ClickAsync("Save the manifest");
        await tab.SeesAsync("The manifest is saved.");
        await tab.Page.GetByLabel("Tick exports/p01.hea").CheckAsync();
        await tab.Page.GetByLabel("Tick exports/p02.hea").CheckAsync();
        await tab.FillAsync("label-many", Script);
        await tab.ClickAsync("Save the manifest");
        await tab.Page.GetByLabel("Tick exports/p00.hea").CheckAsync();
        await tab.Page.GetByText("Take rows out of the manifest").ClickAsync();
        await tab.ClickAsync("Take them out");
        await tab.SeesAsync("Took 1 row out");

        Assert.Equal(
            [
                "file,subject,label,rate_hz", $"exports/p01.hea,p01,{Script},", $"exports/p02.hea,p02,{Script},",
                "exports/p03.hea,p03,healthy,", "exports/p04.txt,p04,healthy,2 kHz",
            ],
            File.ReadAllLines(clinic.Folder["site/recordings.csv"]));
        Assert.False(Directory.Exists(clinic.Folder["workspace/site-north/datasets"]));
    }

    [Fact]
    public async Task A_contributor_sees_what_leaves_sends_it_sees_who_used_it_and_withdraws_a_subject()
    {
        await using var hub = await Consortium.StartAsync(withData: false);
        var manifest = hub.Clinic.Record("north", subjects: 10);
        File.WriteAllLines(manifest, File.ReadAllLines(manifest).Select((line, i) =>
            $"{line.Replace("neuropathy", Script)},{(i == 0 ? "email" : $"person{i}@example.org")}"));
        File.AppendAllLines(manifest, ["late.hea,patient-10,myopathy,0,"]);
        await using var agent = await AgentPage.StartAsync(manifest, ["--keep-signals", .. hub.FlagsOf("north")]);
        await using var tab = await agent.OpenAsync(browser);

        await tab.ClickAsync("Send");
        await tab.SeesAsync("person1@example.org", "#leaving .badge >> nth=0");
        await tab.SeesAsync("There is no such file", "#held");
        await Assertions.Expect(tab.Page.GetByRole(AriaRole.Button, new() { Name = "Send to arms" })).ToBeDisabledAsync();
        await tab.CheckAsync("site-send");
        await tab.Page.Locator("[name='column:email'][value=drop]").CheckAsync();
        await tab.ClickAsync("Save these choices");
        Assert.DoesNotContain("example.org", await tab.Page.ContentAsync());
        await tab.Page.Locator("[name='column:fold'][value=drop]").CheckAsync();
        await tab.ClickAsync("Send to arms");
        await tab.SeesAsync("have changed, so nothing was sent");
        var prune = hub.Clinic.Folder.Write("workspace/site-north/prunes/running", "");
        await tab.ClickAsync("Send to arms");
        await tab.SeesAsync("Waiting for prune");
        await tab.CheckAsync("site-progress");
        File.Delete(prune);
        await tab.SeesAsync("Version 1 is published");

        await hub.ExperimentAsync("analyst");
        await tab.ClickAsync("See what the site holds");
        Assert.Equal(["analyst"], await tab.ColumnAsync("uses", 1));
        Assert.Equal(["analyst"], await tab.ColumnAsync("requests", 2));
        Assert.Equal(Script, (await tab.ColumnAsync("subjects", 2))[1]);
        await tab.CheckAsync("site-sent");
        await tab.ClickAsync("Withdraw…");
        await tab.CheckAsync("site-withdraw");
        await tab.ClickAsync("Withdraw this subject");
        await tab.SeesAsync("Subject patient-00 is withdrawn.");

        Assert.Equal(9, (await tab.ColumnAsync("subjects", 1)).Length);
        var stored = Directory.GetFiles(hub.Clinic.Folder["workspace/site-north"], "*", SearchOption.AllDirectories);
        Assert.DoesNotContain(stored, path => File.ReadAllText(path).Contains("example.org") || path.Contains("recordings"));
    }

    [Fact]
    public async Task The_page_needs_its_token_its_name_and_its_form_and_shows_nothing_outside_its_folder()
    {
        using var clinic = new Clinic();
        var manifest = clinic.Record("north", subjects: 2);
        clinic.Record("private", subjects: 1);
        File.CreateSymbolicLink(clinic.Folder["north/linked.hea"], clinic.Folder["private/p00.hea"]);
        var before = File.ReadAllText(manifest);
        await using var agent = await AgentPage.StartAsync(manifest, "--workspace", clinic.Workspace);
        using var http =
            new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { BaseAddress = agent.Url };
        using var renamed = new HttpRequestMessage(HttpMethod.Get, "/") { Headers = { Host = "example.org" } };

        Assert.Equal(HttpStatusCode.Redirect, (await http.GetAsync("/file?name=p00.hea", Consortium.Stop)).StatusCode);
        await http.GetAsync(agent.Link, Consortium.Stop);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("/file?name=p00.hea", Consortium.Stop)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await http.SendAsync(renamed, Consortium.Stop)).StatusCode);
        Assert.Equal(
            HttpStatusCode.BadRequest, (await http.PostAsync("/add", new FormUrlEncodedContent([]), Consortium.Stop)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await http.GetAsync("/add?folder=../private", Consortium.Stop)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync("/file?name=../private/p00.hea", Consortium.Stop)).StatusCode);
        await using var tab = await agent.OpenAsync(browser);
        await tab.ClickAsync("Add a folder");
        await tab.ClickAsync("Add this folder's recordings");
        await tab.SeesAsync("Added 0 new recordings");
        Assert.Equal(before, File.ReadAllText(manifest));
    }
}
