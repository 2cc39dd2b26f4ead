using Biosweep.Tests.EndToEnd.Reports;
using Biosweep.Tests.Hub.Pages;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Browser))]

namespace Biosweep.Tests.Hub.Pages;

/// <summary>One Chromium for all tests, started by the first that needs it. A test class takes it in its constructor.</summary>
public sealed class Browser : IAsyncDisposable
{
    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Chromium)>> _started = new(async () =>
    {
        var path = Chromium.Require();
        var driver = await Playwright.CreateAsync();
        return (driver, await Chromium.LaunchAsync(driver, path));
    });

    /// <summary>A tab with cookies of its own, at an address of the server.</summary>
    internal async Task<Tab> OpenAsync(Uri server, string address, bool withScript = true)
    {
        var context = await (await _started.Value).Chromium.NewContextAsync(new()
        {
            BaseURL = server.ToString(),
            JavaScriptEnabled = withScript,
            ViewportSize = new() { Width = 1440, Height = 900 },
        });
        context.SetDefaultTimeout(Tab.Patience);
        var tab = new Tab(await context.NewPageAsync(), server);
        await tab.Page.GotoAsync(address);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (_started is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, chromium) = await _started.Value;
            await chromium.DisposeAsync();
            driver.Dispose();
        }
    }
}
