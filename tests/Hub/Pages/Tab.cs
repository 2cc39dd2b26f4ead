using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Biosweep.Tests.Hub.Pages;

/// <summary>A browser's tab. Closing it fails the test if its console had an error, or it asked another server.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public const int Patience = 60_000;

    /// <summary>If this variable names a folder, each page that is checked is also pictured there.</summary>
    private static readonly string? Pictures = Environment.GetEnvironmentVariable("BIOSWEEP_SCREENSHOTS");

    private readonly ConcurrentQueue<string> _complaints = [];

    public Tab(IPage page, Uri server)
    {
        Page = page;
        page.PageError += (_, error) => _complaints.Enqueue(error);
        page.Console += (_, message) => Complain(message.Type == "error", message.Text);
        page.Request += (_, request) => Complain(!request.Url.StartsWith($"{server}", StringComparison.Ordinal), request.Url);
    }

    public IPage Page { get; }

    /// <summary>Follows a link or presses a button, by its whole name.</summary>
    public async Task ClickAsync(string name)
    {
        await Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true })
            .Or(Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true })).First.ClickAsync();
        await LoadedAsync();
    }

    /// <summary>The same for one that downloads, giving the file's path.</summary>
    public async Task<string> DownloadAsync(string name) =>
        await (await Page.RunAndWaitForDownloadAsync(() => ClickAsync(name))).PathAsync();

    public Task FillAsync(string field, string text) => Page.Locator($"[name='{field}']").FillAsync(text);

    /// <summary>Waits until the page, or a part of it, shows this text.</summary>
    public Task SeesAsync(string text, string within = "main") =>
        Assertions.Expect(Page.Locator(within)).ToContainTextAsync(text, new() { Timeout = Patience });

    /// <summary>The cells of a table's column, counted from 1.</summary>
    public async Task<string[]> ColumnAsync(string table, int column) =>
        [.. (await Page.Locator($"#{table} td:nth-child({column})").AllTextContentsAsync()).Select(text => text.Trim())];

    /// <summary>Opens an address that has to answer with an error page of this status.</summary>
    public async Task RefusedAsync(string address, int status)
    {
        Assert.Empty(_complaints);
        Assert.Equal(status, (await Page.GotoAsync(address))!.Status);
        Assert.All(_complaints, complaint => Assert.Contains($"status of {status}", complaint));
        _complaints.Clear();
    }

    /// <summary>Holds that axe finds nothing serious in the page, and that it fits a phone's width.</summary>
    public async Task CheckAsync(string name)
    {
        await LoadedAsync();
        await RequireAccessibleAsync(name);
        await Page.SetViewportSizeAsync(390, 800);
        Assert.True(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= 390"), $"{name} is too wide.");
        foreach (var width in Pictures is null ? [] : new[] { 390, 1440 })
        {
            await Page.SetViewportSizeAsync(width, 800);
            foreach (var scheme in new[] { ColorScheme.Dark, ColorScheme.Light })
            {
                await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
                await Page.ScreenshotAsync(
                    new() { Path = Path.Combine(Pictures!, $"{name}-{width}-{scheme}.png"), FullPage = true });
                await (scheme == ColorScheme.Dark && width == 390 ? RequireAccessibleAsync(name) : Task.CompletedTask);
            }
        }

        await Page.SetViewportSizeAsync(1440, 900);
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.DisposeAsync();
        Assert.Empty(_complaints);
    }

    // Playwright can miss a load that ends just as it begins to listen, and sees it when asked again.
    private async Task LoadedAsync()
    {
        const int Step = 1000;
        for (var left = Patience; ; left -= Step)
        {
            try
            {
                await Page.WaitForLoadStateAsync(options: new() { Timeout = Step });
                return;
            }
            catch (TimeoutException) when (left > Step)
            {
            }
        }
    }

    private async Task RequireAccessibleAsync(string name)
    {
        var findings = string.Join('\n', (await Page.RunAxe()).Violations
            .Where(finding => finding.Impact is "serious" or "critical")
            .Select(finding => $"{name}: {finding.Id} at {finding.Nodes[0].Html}"));
        Assert.True(findings.Length == 0, findings);
    }

    private void Complain(bool isWrong, string text)
    {
        if (isWrong)
        {
            _complaints.Enqueue(text);
        }
    }
}
