using System.IO.Pipelines;
using Biosweep.Client.Commands;
using Biosweep.Client.Output;
using Biosweep.Tests.Hub.Pages;

namespace Biosweep.Tests.Hub.Site;

/// <summary>The command <c>agent --page</c>, running in this process for the dataset arms.</summary>
internal sealed class AgentPage : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(Consortium.Stop);
    private Task<int> _running = null!;

    /// <summary>The link that it printed, which signs in.</summary>
    public Uri Link { get; private set; } = null!;

    public Uri Url => new(Link, "/");

    public static async Task<AgentPage> StartAsync(string folder, params string[] options)
    {
        var (agent, output, error) = (new AgentPage(), new Pipe(), new StringWriter());
        string[] args = ["agent", folder, "--dataset", "arms", "--page", "--port", "0", "--quiet-time", "0", .. options];
        agent._running = CommandLine.RunAsync(
            args, new Terminal(output.Writer.AsStream(), TextWriter.Synchronized(error)), agent._stop.Token);
        using var reader = new StreamReader(output.Reader.AsStream());
        var first = reader.ReadLineAsync(Consortium.Stop).AsTask();
        Assert.True(await Task.WhenAny(first, agent._running) == first, error.ToString());
        agent.Link = new((await reader.ReadLineAsync(Consortium.Stop))!.Split(' ')[^1]);
        Assert.Equal($"{await first}/", agent.Url.ToString());
        return agent;
    }

    public Task<Tab> OpenAsync(Browser browser) => browser.OpenAsync(Url, Link.PathAndQuery);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        Assert.Equal(0, await _running);
        _stop.Dispose();
    }
}
