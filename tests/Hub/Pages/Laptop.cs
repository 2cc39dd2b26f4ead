using Biosweep.Application.Backends;
using Biosweep.Hub.Hosting;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Hub.Pages;

/// <summary>What <c>biosweep serve</c> starts in a clinic's folder, with no set-up.</summary>
internal sealed class Laptop : IAsyncDisposable
{
    private Workspace _backend = null!;
    private HubServer _hub = null!;
    private WebServer _server = null!;

    public Clinic Clinic { get; } = new();

    public static async Task<Laptop> StartAsync()
    {
        var laptop = new Laptop();
        laptop._backend = new(new FolderStore(laptop.Clinic.Workspace));
        laptop._hub = new(laptop._backend, new() { Port = 0 }) { Folder = laptop.Clinic.Folder.Path };
        laptop._server = await laptop._hub.StartAsync(Consortium.Stop);
        return laptop;
    }

    /// <summary>Follows the link that the command prints, and goes on to an address.</summary>
    public Task<Tab> OpenAsync(Browser browser, string address = "/", bool withScript = true) =>
        browser.OpenAsync(_server.Url, $"/sign-in?token={_hub.LocalToken}&next={Uri.EscapeDataString(address)}", withScript);

    public async Task<CliResult> RunAsync(params string[] args)
    {
        var result = await Cli.RunAsync([.. args, "--workspace", Clinic.Workspace]);
        Assert.True(result.Status == 0, result.Error);
        return result;
    }

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        await _backend.DisposeAsync();
        Clinic.Dispose();
    }
}
