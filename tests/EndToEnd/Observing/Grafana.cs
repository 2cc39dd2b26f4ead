using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Biosweep.Tests.EndToEnd.Observing;

/// <summary>The provisioned dashboard's queries, and the names under which the collector hands metrics to Prometheus.</summary>
internal static partial class Grafana
{
    private const string Dashboard = "deploy/compose/grafana/biosweep.json";

    private static readonly string[] Keywords = ["by", "or", "and", "on"];

    public static List<Query> Queries { get; } =
    [
        .. from panel in JsonNode.Parse(File.ReadAllText(Repository.PathOf(Dashboard)))!["panels"]!.AsArray()
           from target in panel!["targets"]!.AsArray()
           select new Query((string)target!["expr"]!, (string?)target["legendFormat"] ?? ""),
    ];

    /// <summary>
    /// Each series with its labels. Dots become underscores, a unit is spelt out, and the kind adds its suffixes.
    /// </summary>
    public static Dictionary<string, string[]> SeriesOf(IEnumerable<MetricSeen> metrics) => (
        from metric in metrics
        let name = metric.Name.Replace('.', '_') + metric.Unit switch { "s" => "_seconds", "By" => "_bytes", _ => "" }
        let labels = metric.Points.SelectMany(point => point.Tags.Keys)
            .Select(tag => tag.Replace('.', '_')).Concat(["job", "instance"])
        from suffix in metric.Kind switch
        {
            MetricKind.Counter => ["_total"],
            MetricKind.Histogram => ["_bucket", "_sum", "_count"],
            _ => new[] { "" },
        }
        select (name + suffix, (suffix == "_bucket" ? labels.Append("le") : labels).ToArray())).ToDictionary();

    /// <summary>The words of a query and its legend that are neither a series nor a label of all the series in it.</summary>
    public static List<string> Unknown(Query query, Dictionary<string, string[]> exported)
    {
        var words = Name().Matches(Literal().Replace(query.Expression, " ")).Concat(LegendLabel().Matches(query.Legend))
            .Select(match => match.Value).Except(Keywords).ToList();
        var series = words.FindAll(exported.ContainsKey);
        return [.. words.Except(series).Where(word => series.Count == 0 || !series.All(name => exported[name].Contains(word)))];
    }

    // Texts, ranges, and the names of functions and aggregations.
    [GeneratedRegex("""
        "[^"]*"|\[[^\]]*\]|\w+(?=\(| by\b)
        """)]
    private static partial Regex Literal();

    [GeneratedRegex(@"\b[a-z_]\w*")]
    private static partial Regex Name();

    [GeneratedRegex(@"(?<=\{\{)\w+")]
    private static partial Regex LegendLabel();

    internal sealed record Query(string Expression, string Legend);
}
