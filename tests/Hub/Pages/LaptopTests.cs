using System.IO.Compression;
using Biosweep.Application.Exporting;
using Biosweep.Signals.Simulation;
using Microsoft.Playwright;

namespace Biosweep.Tests.Hub.Pages;

public sealed class LaptopTests(Browser browser)
{
    private const string Hostile = "<script>alert(1)</script>";

    [Fact]
    public async Task A_researcher_goes_from_a_folder_to_a_classified_file()
    {
        await using var laptop = await Laptop.StartAsync();
        var manifest = laptop.Clinic.Record(subjects: 30);
        File.WriteAllText(manifest, File.ReadAllText(manifest).Replace("myopathy", Hostile, StringComparison.Ordinal));

        // One recording has the wrong label, and one is clipped.
        laptop.Clinic.Write("north/p28.hea", EmgSimulator.Simulate(MuscleProfile.Neuropathic, 2000, 0.5, 1));
        laptop.Clinic.Write(
            "north/p29.hea", [.. Enumerable.Range(0, 1000).Select(i => Math.Clamp(Math.Sin(i / 7.0), -0.5, 0.5))]);
        await using var tab = await laptop.OpenAsync(browser);
        Assert.EndsWith("/datasets", tab.Page.Url);
        await tab.CheckAsync("datasets-empty");

        await AddAsync(tab);
        await BrowseAsync(tab);
        await EditAndRunAsync(tab);
        await ReadAsync(tab);
        await DownloadAsync(tab, laptop);
        await VaryAndCompareAsync(tab);
    }

    [Fact]
    public async Task A_demo_is_added_and_studied_without_script()
    {
        await using var laptop = await Laptop.StartAsync();
        await using var tab = await laptop.OpenAsync(browser, "/add-dataset", withScript: false);
        await tab.Page.CheckAsync("[value=gestures]");
        await tab.ClickAsync("Add the demo");
        await tab.SeesAsync("Its recordings are synthetic.");

        await tab.Page.Locator("#recordings td a").First.ClickAsync();
        await tab.ClickAsync("Zoom in");
        Assert.Contains("span=", tab.Page.Url);
        Assert.NotEqual(0, await tab.Page.Locator(".events rect").CountAsync());

        await tab.Page.GotoAsync("/study?dataset=synthetic-gestures");
        await tab.FillAsync("seed", "77");
        await tab.ClickAsync("Check");
        Assert.Contains("\nseed: 77\n", await tab.Page.InputValueAsync("[name=study]"));
        await tab.SeesAsync("Ready to run");
    }

    [Fact]
    public async Task A_manifest_is_drafted_and_nothing_outside_the_starting_folder_is_read()
    {
        await using var laptop = await Laptop.StartAsync();
        using var elsewhere = new Clinic();
        elsewhere.Record(subjects: 1);
        File.Delete(laptop.Clinic.Record(subjects: 3));
        laptop.Clinic.Folder.Write("far/recordings.csv", $"file,subject,label\n{elsewhere.Folder["north/p00.hea"]},a,b\n");
        await using var tab = await laptop.OpenAsync(browser, "/add-dataset?folder=north");
        await tab.ClickAsync("Draft a manifest");
        await tab.SeesAsync("p02.hea", "#rows");

        await tab.Page.GotoAsync("/add-dataset?folder=far");
        await tab.FillAsync("name", "far");
        await tab.ClickAsync("Check the files");
        await tab.SeesAsync("lies outside the folder that biosweep was started in");
        Assert.Equal("far", await tab.Page.InputValueAsync("[name=name]"));
        await tab.RefusedAsync("/add-dataset?folder=..", 400);
    }

    private static async Task AddAsync(Tab tab)
    {
        await tab.ClickAsync("Add a dataset");
        await tab.ClickAsync("north/");
        await tab.FillAsync("name", "arms");
        await tab.ClickAsync("Check the files");
        await tab.SeesAsync("30 recordings of 30 subjects can be added");
        await tab.CheckAsync("add-dataset");
        await tab.ClickAsync("Add the dataset");
        await tab.SeesAsync("Added arms, with 30 recordings.");
    }

    private static async Task BrowseAsync(Tab tab)
    {
        Assert.Equal(Hostile, (await tab.ColumnAsync("recordings", 4))[0]);
        await tab.CheckAsync("dataset");
        await tab.ClickAsync("Subject");
        await tab.ClickAsync("Subject");
        await tab.ClickAsync("Next");
        Assert.Equal(["p04.hea", "p03.hea", "p02.hea", "p01.hea", "p00.hea"], await tab.ColumnAsync("recordings", 1));
        await tab.FillAsync("recordings-search", "NEURO patient-0");
        await tab.ClickAsync("Search");
        await tab.Page.ReloadAsync();
        Assert.Equal(["p09.hea", "p07.hea", "p05.hea", "p03.hea", "p01.hea"], await tab.ColumnAsync("recordings", 1));

        await tab.ClickAsync("Subjects");
        await tab.SeesAsync("1–25 of 30", "#subjects");
        await tab.ClickAsync("Classes");
        Assert.Equal(["15", "15"], await tab.ColumnAsync("classes", 2));
        await tab.ClickAsync("Sites and versions");
        await tab.CheckAsync("dataset-sites");
        await tab.ClickAsync("Version 1");
        await tab.SeesAsync("This is version 1 at local alone.");
        await tab.ClickAsync("Quality");
        await tab.SeesAsync("Every stored signal was checked");
        await tab.SeesAsync("clipping", "#findings tr:has-text('p29.hea') >> nth=0");
        await tab.CheckAsync("dataset-quality");
    }

    private static async Task EditAndRunAsync(Tab tab)
    {
        await tab.ClickAsync("Make a study");
        await tab.SeesAsync("Ready to run");
        await tab.CheckAsync("study");
        await tab.FillAsync(
            "study", "# mine\ndata: [{ dataset: arms }]\nfeatures: classic\nmodels:\n  - knn: { k: [1, 3] }  # few\n");
        await Assertions.Expect(tab.Page.Locator("[name='models.0.knn.k']")).ToHaveValueAsync(
            "1, 3", new() { Timeout = Tab.Patience });

        await tab.FillAsync("signal.window", "soon");
        await tab.Page.Keyboard.PressAsync("Tab");
        await tab.SeesAsync("soon", "[id='about.signal.window'] .fault");
        await tab.CheckAsync("study-problem");
        await tab.FillAsync("signal.window", "0.2");
        await tab.Page.Keyboard.PressAsync("Tab");
        await tab.SeesAsync("Rows, at most60", "#outcome");

        await tab.Page.ReloadAsync();
        await tab.SeesAsync("Rows, at most60", "#outcome");
        Assert.Equal(
            "# mine\ndata: [{ dataset: arms }]\nfeatures: classic\nmodels:\n  - knn: { k: [1, 3] }  # few\n"
                + "signal: { window: 0.2 }\n",
            File.ReadAllText(await tab.DownloadAsync("Download the study file")));
        await tab.ClickAsync("Run");
        await tab.SeesAsync("Selected result");
    }

    private static async Task ReadAsync(Tab tab)
    {
        await tab.CheckAsync("result");
        var cell = tab.Page.Locator(".confusion .warn a").First;
        var count = await cell.Locator("b").TextContentAsync();
        await cell.ClickAsync();
        await tab.SeesAsync($"{count} window", "#rows h2");
        Assert.Equal(await tab.Page.Locator("article").CountAsync(), await tab.Page.Locator("article .marked").CountAsync());
        await tab.CheckAsync("mistakes");

        await tab.ClickAsync("Trials");
        await tab.ClickAsync("Trial");
        Assert.Equal(["2", "1"], await tab.ColumnAsync("trials", 1));
        await tab.CheckAsync("trials");
        await tab.Page.GotoAsync(tab.Page.Url.Split('?')[0] + "?trials-search=k%3D3");
        Assert.Equal(["2"], await tab.ColumnAsync("trials", 1));

        await tab.ClickAsync("Read the report");
        await tab.SeesAsync("Save SVG");
        await tab.Page.GoBackAsync();
    }

    private static async Task DownloadAsync(Tab tab, Laptop laptop)
    {
        await tab.ClickAsync("Downloads");
        foreach (var (link, ending) in new[] { ("Tables in CSV", "predictions.csv"), ("Figures", "confusion.svg") })
        {
            using var zip = ZipFile.OpenRead(await tab.DownloadAsync(link));
            Assert.Contains(zip.Entries, entry => entry.Name.EndsWith(ending, StringComparison.Ordinal));
        }

        await tab.ClickAsync("Fit the model");
        await tab.CheckAsync("downloads");
        var model = await tab.DownloadAsync("Download the model");
        Assert.Contains(Hostile, ExportedModel.Read(model).Card.Classes);

        laptop.Clinic.Folder.Write("north/bare.csv", string.Join('\n', Enumerable.Range(0, 1000).Select(i => i * 7 % 11)));
        await tab.ClickAsync("Classify a file");
        await tab.ClickAsync("north/");
        await tab.ClickAsync("bare.csv");
        await tab.SeesAsync("give one with the field “Rate”.");
        await tab.ClickAsync("p01.hea");
        await tab.SeesAsync("neuropathy", ".verdict strong");
        await tab.CheckAsync("classify");
        var file = laptop.Clinic.Folder["north/p01.hea"];
        Assert.Equal(
            (await Cli.RunAsync("predict", model, file)).Out.Replace(file, "north/p01.hea", StringComparison.Ordinal)
                .ReplaceLineEndings(),
            File.ReadAllText(await tab.DownloadAsync("Download as CSV")).ReplaceLineEndings());
    }

    private static async Task VaryAndCompareAsync(Tab tab)
    {
        await tab.ClickAsync("Copy the study");
        await tab.SeesAsync("Ready to run");
        await tab.Page.CheckAsync("[name=models][value=lda]");
        await tab.SeesAsync("Parameters of lda");
        await tab.ClickAsync("Run");
        await tab.SeesAsync("3 trials on 5 splits");

        await tab.ClickAsync("Compare");
        await tab.Page.Locator("[name=id]").First.CheckAsync();
        await tab.ClickAsync("Compare");
        await tab.SeesAsync("On 30 shared subjects");
        await tab.SeesAsync("models", "#studies");
        await tab.CheckAsync("compare");
        await tab.ClickAsync("Experiments");
        Assert.Equal(["done", "done"], await tab.ColumnAsync("experiments", 3));
        await tab.CheckAsync("experiments");
    }
}
