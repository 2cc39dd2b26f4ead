using System.Collections.Concurrent;
using System.Globalization;
using System.Xml.Linq;
using Biosweep.Tests.Client.Reports;
using Microsoft.Playwright;

namespace Biosweep.Tests.EndToEnd.Reports;

public sealed class BrowserTests
{
    [Theory]
    [InlineData("emg")]
    [InlineData("beats")]
    public async Task A_report_works_in_a_browser_with_no_error_and_no_request(string kind)
    {
        var chromium = Chromium.Require();
        using var folder = new TempFolder();
        var (study, figures) = kind == "emg"
            ? (ReportStudies.Emg(folder, ReportStudies.EmgSweep), ReportStudies.EmgFigures)
            : (ReportStudies.Beats(folder, ReportStudies.BeatSweep), ReportStudies.BeatFigures);
        var id = (string)(await Command.RunAsync(folder.Path, "run", study, "--json")).Json["id"]!;
        var address = new Uri(folder[(await Command.RunAsync(folder.Path, "report", id)).Text]).AbsoluteUri;

        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(playwright, chromium);
        var page = await browser.NewPageAsync(new() { ColorScheme = ColorScheme.Dark });
        page.SetDefaultTimeout(120_000);
        ConcurrentQueue<string> complaints = [], requests = [];
        page.Console += (_, message) => complaints.Enqueue(message.Text);
        page.PageError += (_, error) => complaints.Enqueue(error);
        page.Request += (_, request) => requests.Enqueue(request.Url);
        await page.GotoAsync(address);

        Assert.Equal(figures, (await page.EvaluateAsync<string[]>(
            "[...document.querySelectorAll('figure:has(svg path)')].map(figure => figure.dataset.name)")).Distinct());
        await LabelsAreTextAsync(page);
        await NoLabelIsClippedOrCoveredAsync(page);
        await TrialsSortAsync(page);
        await AFigureSavedInTheDarkSuitsPaperAsync(page);
        Assert.Empty(complaints);
        Assert.Equal([address], requests);

        await FoldedPartsOpenForPrintingAsync(page);
        await LabelsAreTextInTheTablesAsync(folder, id);
    }

    private static async Task LabelsAreTextAsync(IPage page)
    {
        Assert.Equal("</title><img src=x>", await page.Locator("h1").TextContentAsync());
        Assert.Equal(1, await page.Locator("script, img").CountAsync());
        Assert.Equal(ReportStudies.Classes, await page.Locator("table[data-name=classes] td:first-child").AllTextContentsAsync());
        Assert.Empty(ReportStudies.Classes.Except(await page.Locator("figure[data-name=confusion] text").AllTextContentsAsync()));
    }

    // The figures are laid out with no font to measure, so only a browser can tell. Slanted names are left out: their boxes
    // overlap.
    private static async Task NoLabelIsClippedOrCoveredAsync(IPage page) => Assert.Empty(await page.EvaluateAsync<string[]>("""
        [...document.querySelectorAll('figure svg')].flatMap(svg => {
          const frame = svg.getBoundingClientRect();
          const texts = [...svg.querySelectorAll('text:not([transform^="rotate(-40"])')];
          const boxes = texts.map(text => text.getBoundingClientRect());
          const clipped = a =>
              Math.max(frame.left - a.left, a.right - frame.right, frame.top - a.top, a.bottom - frame.bottom) > 1;
          const meet = (a, b) => a !== b && Math.min(b.right - a.left, a.right - b.left, b.bottom - a.top, a.bottom - b.top) > 2;
          return texts.filter((_, i) => clipped(boxes[i]) || boxes.some(box => meet(boxes[i], box)))
            .map(text => `${svg.ariaLabel}: ${text.textContent}`);
        })
        """));

    private static async Task TrialsSortAsync(IPage page)
    {
        var table = page.Locator("table[data-name=trials]");
        var numbers = await ColumnAsync(1);
        await ClickAsync("#");
        Assert.Equal(numbers.Order(), await ColumnAsync(1));

        var areas = await ColumnAsync(8);
        Assert.NotEqual(areas.OrderDescending(), areas);
        await ClickAsync("AUC");
        Assert.Equal(areas.OrderDescending(), await ColumnAsync(8));
        await ClickAsync("AUC");
        Assert.Equal(areas.Order(), await ColumnAsync(8));

        Task ClickAsync(string heading) => table.GetByRole(AriaRole.Button, new() { Name = heading }).ClickAsync();

        async Task<double[]> ColumnAsync(int column) =>
        [
            .. (await table.Locator($"td:nth-child({column})").AllTextContentsAsync())
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];
    }

    private static async Task AFigureSavedInTheDarkSuitsPaperAsync(IPage page)
    {
        var figure = page.Locator("figure[data-name=confusion]");
        var label = figure.GetByText("True class", new() { Exact = true });
        Assert.Equal("rgb(230, 234, 238)", await label.EvaluateAsync<string>("text => getComputedStyle(text).fill"));

        var download = await page.RunAndWaitForDownloadAsync(() => figure.GetByRole(AriaRole.Button).ClickAsync());
        var svg = XDocument.Load(await download.PathAsync()).Root!;
        Assert.Equal("figure-2-confusion.svg", download.SuggestedFilename);
        Assert.Equal(XName.Get("svg", "http://www.w3.org/2000/svg"), svg.Name);
        Assert.Equal("#fff", svg.Elements().First().Attribute("fill")?.Value);
        Assert.Equal("#1c2128", svg.Elements().Single(node => node.Value == "True class").Attribute("fill")?.Value);
        Assert.Empty(ReportStudies.Classes.Except(svg.Elements().Select(node => node.Value)));
    }

    private static async Task FoldedPartsOpenForPrintingAsync(IPage page)
    {
        var folded = page.Locator("details:not([open])");
        Assert.NotEqual(0, await folded.CountAsync());
        await page.EvaluateAsync("dispatchEvent(new Event('beforeprint'))");
        Assert.Equal(0, await folded.CountAsync());
    }

    private static async Task LabelsAreTextInTheTablesAsync(TempFolder folder, string id)
    {
        Assert.Equal(0, (await Command.RunAsync(folder.Path, "results", id, "--csv", "tables")).Status);
        var cells = File.ReadLines(folder["tables/predictions.csv"]).SelectMany(line => line.Split(',')).ToHashSet();

        // The apostrophe keeps a spreadsheet from running the formula.
        Assert.Superset(new HashSet<string> { "<script>", "'=SUM(A1)", "біль" }, cells);
        Assert.DoesNotContain(cells, cell => cell.TrimStart('"').StartsWith('='));
    }
}
