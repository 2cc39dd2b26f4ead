using System.Globalization;
using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Wfdb;
using Microsoft.Playwright;

namespace Biosweep.Tests.Hub.Pages;

public sealed class ViewerTests(Browser browser)
{
    [Fact]
    public async Task A_recording_is_panned_and_zoomed_and_a_subjects_wrong_beats_are_found_in_it()
    {
        await using var laptop = await Laptop.StartAsync();
        var rows = Enumerable.Range(0, 4).Select(i =>
        {
            WfdbWriter.Write(laptop.Clinic.Folder[$"ecg/r{i}.hea"], EcgSimulator.Simulate(rate: 250, seconds: 240, seed: i));
            return $"r{i}.hea,p{i}\n";
        });
        var manifest = laptop.Clinic.Folder.Write("ecg/recordings.csv", "file,subject\n" + string.Concat(rows));
        await laptop.RunAsync("upload", manifest, "--dataset", "hearts");
        var id = (string)(await laptop.RunAsync("run", "--json", laptop.Clinic.Folder.Write("beats.yaml", """
            data: [{ dataset: hearts }]
            beats: {}
            classes: { normal: [N], atrial: [A], ventricular: [V] }
            features: shape
            split: { by: subject }
            models: [lda]
            """))).Json["id"]!;
        await using var tab = await laptop.OpenAsync(browser, "/datasets/hearts");
        await tab.ClickAsync("r0.hea");
        await tab.SeesAsync("0:00:00.00 to 0:00:10.00 of 4 min");
        await tab.CheckAsync("recording");

        await MoveAsync(tab);
        await tab.Page.SelectOptionAsync("[name=as]", id);
        await tab.Page.SelectOptionAsync("[name=detect]", "true");
        await tab.FillAsync("from", "100");
        await tab.FillAsync("span", "20");
        await tab.ClickAsync("Show");
        await tab.SeesAsync("band-pass from 0.5 to 40 Hz; resampled to 256 Hz");
        var beats = EcgSimulator.Simulate(250, 240, seed: 0).Annotations!.Count(one =>
            one is { IsBeat: true, Seconds: >= 100 and <= 120 });
        await tab.SeesAsync($"with {beats} beats");
        Assert.Single((await laptop.RunAsync("audit", "--json")).Json.AsArray(), entry =>
            $"{entry!["detail"]}".StartsWith("recording", StringComparison.Ordinal));

        await tab.Page.GotoAsync($"/experiments/{id}/subjects");
        await tab.CheckAsync("subjects");
        var wrong = (await tab.ColumnAsync("subjects", 4))[0];
        await tab.Page.Locator("#subjects td a").First.ClickAsync();
        await tab.SeesAsync($"{wrong} wrong beat", "#rows h2");
        await tab.CheckAsync("wrong-beats");
        await tab.Page.Locator("article a").First.ClickAsync();
        await tab.SeesAsync("As the study prepared it");
        Assert.Equal(1, await tab.Page.Locator("#viewer .marked").CountAsync());
    }

    private static async Task MoveAsync(Tab tab)
    {
        await tab.ClickAsync("Whole");
        await tab.SeesAsync("0:00:00.0 to 0:04:00.0");
        await tab.CheckAsync("recording-whole");
        await tab.Page.Locator("#viewer").PressAsync("+");
        await tab.SeesAsync("0:01:00.0 to 0:03:00.0");

        var box = (await tab.Page.Locator("#viewer .lane").First.BoundingBoxAsync())!;
        await tab.Page.Mouse.MoveAsync(box.X + (box.Width / 2), box.Y + 30);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(box.X + (box.Width / 4), box.Y + 30);
        await tab.Page.Mouse.UpAsync();
        await Assertions.Expect(tab.Page.Locator(".drawing")).Not.ToHaveAttributeAsync(
            "data-from", "60", new() { Timeout = Tab.Patience });
        Assert.Equal(
            90, double.Parse((await tab.Page.GetAttributeAsync(".drawing", "data-from"))!, CultureInfo.InvariantCulture), 0.5);

        for (var i = 0; i < 13; i++)
        {
            await tab.Page.Keyboard.PressAsync("+");
        }

        await Assertions.Expect(tab.Page).ToHaveURLAsync(new Regex(@"span=0\.04$"), new() { Timeout = Tab.Patience });
        await tab.Page.ReloadAsync();
        Assert.InRange((await tab.Page.Locator(".dots").First.GetAttributeAsync("d"))!.Count(letter => letter == 'M'), 11, 13);
        await tab.CheckAsync("recording-samples");
    }
}
