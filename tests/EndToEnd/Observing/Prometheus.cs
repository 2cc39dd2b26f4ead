using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Biosweep.Tests.EndToEnd.Observing;

/// <summary>The API of a running Prometheus, and the queries that the provisioned dashboard would send it.</summary>
internal sealed partial class Prometheus(string url) : IDisposable
{
    private const string Dashboard = "deploy/compose/grafana/biosweep.json";

    private readonly HttpClient _http = new() { BaseAddress = new($"{url}/api/v1/") };

    /// <summary>Each query with Grafana's variables filled in, and the labels that its legend shows.</summary>
    public static List<(string Query, string[] Labels)> DashboardQueries { get; } =
    [
        .. from panel in JsonNode.Parse(File.ReadAllText(Repository.PathOf(Dashboard)))!["panels"]!.AsArray()
           from target in panel!["targets"]!.AsArray()
           select (
               ((string)target!["expr"]!).Replace("$__rate_interval", "10m").Replace("$__range", "30m"),
               LegendLabel().Matches((string?)target["legendFormat"] ?? "").Select(label => label.Value).ToArray()),
    ];

    public async Task<JsonNode> GetAsync(string path) =>
        JsonNode.Parse(await _http.GetStringAsync(path, TestContext.Current.CancellationToken))!["data"]!;

    /// <summary>The labels of each series that the query gives now.</summary>
    public async Task<List<JsonObject>> QueryAsync(string query) =>
    [
        .. (await GetAsync($"query?query={Uri.EscapeDataString(query)}"))["result"]!.AsArray()
            .Select(row => row!["metric"]!.AsObject()),
    ];

    public Task UntilAsync(string query) => Processes.UntilAsync(query, async () => (await QueryAsync(query)).Count > 0);

    public void Dispose() => _http.Dispose();

    [GeneratedRegex(@"(?<=\{\{)\w+")]
    private static partial Regex LegendLabel();
}
