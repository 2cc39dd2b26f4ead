using System.Text.Json.Nodes;
using Biosweep.Signals.Formats.Text;

namespace Biosweep.Tests.Client.OwnFeatures;

/// <summary>A researcher's folder: synthetic recordings, tables beside them, and a workspace.</summary>
internal sealed class Desk : IDisposable
{
    public const string Manifest = "data: [{ recordings: north/recordings.csv, site: north }]";

    public Clinic Clinic { get; } = new();

    /// <summary>Twenty subjects in two classes. The feature x rises with the class and overlaps; y is noise.</summary>
    public static string Table(Func<int, string>? more = null, string moreHeadings = "") =>
        string.Join('\n', Enumerable.Range(0, 20)
        .Select(i => $"p{i:00}.hea,patient-{i:00},{(i % 2 == 0 ? "myopathy" : "neuropathy")},"
            + FormattableString.Invariant($"{(i % 2) + (i * 7 % 10 * 0.15):0.00},{i * 13 % 17}{more?.Invoke(i)}"))
        .Prepend($"file,subject,label,x,y{moreHeadings}"));

    public static string[] Warnings(JsonNode run, string kind) =>
        [.. run["warnings"]!.AsArray().Where(one => (string?)one!["kind"] == kind).Select(one => (string)one!["message"]!)];

    /// <summary>The confusion matrices and areas of every trial.</summary>
    public static string Scores(JsonNode run) =>
        string.Join('\n', run["tasks"]![0]!["trials"]!.AsArray().Select(trial => trial!["pooled"]!.ToJsonString()));

    public Task<CliResult> DoAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", Clinic.Workspace]);

    public Task<CliResult> TryAsync(string study, params string[] more) =>
        DoAsync(["run", Clinic.Folder.Write("study.yaml", $"{study}\nmodels: [lda]"), .. more]);

    public async Task<JsonNode> RunAsync(string study) => (await TryAsync(study, "--json")).Json;

    /// <summary>The last experiment's <c>features.csv</c>, which is left in the folder <c>out</c>.</summary>
    public async Task<List<Dictionary<string, string>>> FeaturesAsync()
    {
        await DoAsync("results", "last", "--csv", Clinic.Folder["out"], "--parquet", Clinic.Folder["out"]);
        var rows = TextTable.Read(Clinic.Folder["out/features.csv"]);
        return [.. rows.Skip(1).Select(row => rows[0].Cells.Zip(row.Cells).ToDictionary())];
    }

    public void Write(string name, string text) => Clinic.Folder.Write(name, text);

    public void Dispose() => Clinic.Dispose();
}
