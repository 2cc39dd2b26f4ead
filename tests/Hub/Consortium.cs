using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using Biosweep.Application.Backends;
using Biosweep.Hub;
using Biosweep.Hub.Hosting;
using Biosweep.Storage.Stores;
using Microsoft.Extensions.Time.Testing;

namespace Biosweep.Tests.Hub;

/// <summary>
/// A hub on a real port over a workspace. The contributors north and south have sent the dataset arms, and north the dataset
/// legs.
/// The researchers analyst and colleague may use arms, and outsider legs. The operator is admin.
/// </summary>
internal sealed class Consortium : IAsyncDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
    private Workspace _backend = null!;

    public Clinic Clinic { get; } = new();

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UtcNow) { AutoAdvanceAmount = TimeSpan.FromMilliseconds(1) };

    public WebServer Server { get; private set; } = null!;

    public static CancellationToken Stop => TestContext.Current.CancellationToken;

    public static async Task<Consortium> StartAsync(HubLimits? limits = null, bool withData = true)
    {
        var hub = new Consortium();
        hub._backend = new(new FolderStore(hub.Clinic.Workspace));
        var server = new HubServer(hub._backend, new() { Port = 0 }) { Limits = limits ?? new(), Time = hub.Time };
        hub.Server = await server.StartAsync(Stop);
        hub.Clinic.Folder.Write("local.token", server.LocalToken!);
        var first = await Cli.RunAsync("user", "add", "admin", "--role", "operator", "--workspace", hub.Clinic.Workspace);
        hub.Clinic.Folder.Write("admin.token", first.Out);

        // That entry of the audit log has the real time, and the hub's have to come after it.
        hub.Time.Advance(DateTimeOffset.UtcNow - hub.Time.Start);
        await hub.AddAsync("north", "--role", "contributor", "--site", "north");
        await hub.AddAsync("south", "--role", "contributor", "--site", "south");
        await hub.AddAsync("analyst", "--role", "researcher", "--dataset", "arms");
        await hub.AddAsync("colleague", "--role", "researcher", "--dataset", "arms");
        await hub.AddAsync("outsider", "--role", "researcher", "--dataset", "legs");
        foreach (var (site, dataset) in withData ? [("north", "arms"), ("south", "arms"), ("north", "legs")]
            : Array.Empty<(string, string)>())
        {
            await hub.OkAsync(site, "upload", hub.Clinic.Record(site, subjects: 10), "--dataset", dataset);
        }

        return hub;
    }

    public async Task AddAsync(string name, params string[] options) =>
        Clinic.Folder.Write($"{name}.token", (await OkAsync("admin", ["user", "add", name, .. options])).Out);

    public string TokenOf(string person) => File.ReadAllText(Clinic.Folder[$"{person}.token"]).Trim();

    public string[] FlagsOf(string person) =>
        ["--server", Server.Url.GetLeftPart(UriPartial.Authority), "--token-file", Clinic.Folder[$"{person}.token"]];

    public Task<CliResult> RunAsync(string person, params string[] args) => Cli.RunAsync([.. args, .. FlagsOf(person)]);

    public async Task<CliResult> OkAsync(string person, params string[] args)
    {
        var result = await RunAsync(person, args);
        Assert.True(result.Status == 0, result.Error);
        return result;
    }

    /// <summary>The error of a command that has to be refused.</summary>
    public async Task<string> RefusedAsync(string person, params string[] args)
    {
        var result = await RunAsync(person, args);
        Assert.True((result.Status, result.Out) == (2, ""), $"{result.Status} {result.Error}{result.Out}");
        return result.Error;
    }

    public string Study(string dataset = "arms", string model = Clinic.Quick, string more = "") =>
        Clinic.Study(model, more, $"{{ dataset: {dataset} }}");

    /// <summary>Runs a study to its end, and gives the experiment's id.</summary>
    public async Task<string> ExperimentAsync(string person, string dataset = "arms")
    {
        var id = (await OkAsync(person, "run", Study(dataset), "--detach")).Out.Trim();
        await OkAsync(person, "wait", id);
        return id;
    }

    public async Task<List<JsonNode>> AuditAsync(params string[] filter) =>
        [.. (await OkAsync("admin", ["audit", "--json", .. filter])).Json.AsArray().OfType<JsonNode>()];

    /// <summary>Sends the path as it is written, with a person's token if one is named.</summary>
    public async Task<HttpResponseMessage> SendAsync(
        string? person, string method, string path, string? json = null, Action<HttpRequestMessage>? adjust = null)
    {
        var url = new Uri(
            Server.Url.GetLeftPart(UriPartial.Authority) + path,
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        using var request = new HttpRequestMessage(new(method), url);
        request.Headers.Authorization = person is null ? null : new AuthenticationHeaderValue("Bearer", TokenOf(person));
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        adjust?.Invoke(request);
        return await _http.SendAsync(request, Stop);
    }

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        await Server.DisposeAsync();
        await _backend.DisposeAsync();
        Clinic.Dispose();
    }
}
