namespace Biosweep.Tests.EndToEnd.Serving;

/// <summary><c>biosweep serve</c> as a real process that can be killed and started again, with an operator's token.</summary>
internal sealed class HubProcess(string folder, IReadOnlyDictionary<string, string> backend, params string[] options)
    : IDisposable
{
    private readonly int _port = Processes.FreePort();
    private readonly List<Command> _started = [];

    public string[] Options { get; set; } = options;

    public string Token { get; private set; } = "";

    public string Url => $"{(Options.Contains("--certificate") ? "https" : "http")}://127.0.0.1:{_port}";

    public Command Current => _started[^1];

    /// <summary>What a client needs.</summary>
    public Dictionary<string, string> Variables => new() { ["BIOSWEEP_SERVER"] = Url, ["BIOSWEEP_TOKEN"] = Token };

    /// <summary>Everything that any of its processes logged.</summary>
    public string Log => string.Concat(_started.Select(hub => hub.Error));

    public async Task StartAsync()
    {
        if (Token.Length == 0)
        {
            Token = (await Command.RunAsync(folder, ["user", "add", "admin", "--role", "operator"], backend)).Text;
        }

        _started.Add(Command.Start(folder, ["serve", "--port", $"{_port}", .. Options], backend));
        await Processes.UntilAsync("the hub listens", () => Current.HasExited || Current.Out.Contains('\n'));
        Assert.True(Current.Out.StartsWith($"{Url}\n", StringComparison.Ordinal), Current.Error);
    }

    public Command Start(params string[] args) => Command.Start(folder, args, Variables);

    public Task<CommandResult> RunAsync(params string[] args) => Command.RunAsync(folder, args, Variables);

    public void Dispose() => _started.ForEach(hub => hub.Dispose());
}
