using System.Globalization;
using System.Text.Json.Nodes;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Submitting;

public sealed class MixUpTests : IDisposable
{
    private const string TwoSites =
        "{ recordings: north/recordings.csv, site: north }, { recordings: south/recordings.csv, site: south }";

    private readonly Clinic _clinic = new();

    public void Dispose() => _clinic.Dispose();

    [Fact]
    public async Task Copies_are_a_leak_across_a_split_and_duplicates_on_one_side_of_it()
    {
        var manifest = _clinic.Record(seconds: 1);
        Copy(0, "across.csv", "x1,myopathy,1");
        Copy(2, "beside.csv", "x2,myopathy,2");

        var run = await RunAsync("split: { by: fold }");

        Assert.Contains("1 of them under different subjects: p00.hea and across.csv (", Assert.Single(Warnings(run, "leak")));
        Assert.Contains(": p02.hea and beside.csv (", Assert.Single(Warnings(run, "duplicate")));
        Assert.Equal(22, (int)run["data"]!["rows"]!);

        void Copy(int subject, string file, string cells)
        {
            var signal = EmgSimulator.Simulate(MuscleProfile.Myopathic, 2000, 1, 'n' * 1000 + subject);
            var lines = signal[301..].Select((value, i) =>
                string.Create(CultureInfo.InvariantCulture, $"{i / 2000.0},{-1000 * value:0.0}"));
            _clinic.Folder.Write($"north/{file}", string.Join('\n', ["time,EMG (uV)", .. lines]));
            File.AppendAllText(manifest, $"{file},{cells}\n");
        }
    }

    [Fact]
    public async Task Spellings_are_merged_or_doubted_between_sources_and_each_is_said_once()
    {
        Edit(_clinic.Record(), ("patient-00", "1"), ("patient-02", "patient-4"));
        Edit(_clinic.Record("south", subjects: 2), ("patient-00", "1.0"), ("patient-01", "Patient_1"));

        var run = await CheckAsync(data: "{ recordings: north/recordings.csv }, { recordings: south/recordings.csv }");

        Assert.Collection(
            Warnings(run, "spelling"),
            merged => Assert.Contains("'1.0' (p00.hea) as '1'", merged),
            doubted => Assert.Contains(": 'patient-01' and 'Patient_1'; 'patient-4' and 'patient-04'.", doubted));
    }

    [Theory]
    [InlineData("{ by: site }", 1)]
    [InlineData("{ by: site, test: [south] }", 1)]
    [InlineData("{ by: fold }", 0)]
    [InlineData("{ by: subject, folds: 2 }", 0)]
    public async Task Equal_codes_matter_where_the_split_sets_their_sites_against_each_other(string split, int warnings)
    {
        _clinic.Record(subjects: 10);
        _clinic.Record("south", subjects: 8);

        var found = Warnings(await CheckAsync($"split: {split}", TwoSites), "subjects");

        Assert.Equal(warnings, found.Count);
        Assert.All(found, warning => Assert.Contains("north and south have 8 subject codes in common", warning));
    }

    [Fact]
    public async Task A_subject_with_two_labels_is_named_only_where_that_is_rare()
    {
        var manifest = _clinic.Record();
        Edit(manifest, ("patient-01", "patient-00"));
        Assert.Contains("north/patient-00 is myopathy and neuropathy", Assert.Single(Warnings(await CheckAsync(), "subjects")));

        Edit(manifest, [.. Enumerable.Range(1, 5).Select(i => ($"patient-{2 * i + 1:00}", $"patient-{2 * i:00}"))]);
        Assert.Empty(Warnings(await CheckAsync(), "subjects"));
    }

    [Theory]
    [InlineData("NA", "", 2, "left out")]
    [InlineData("nan", "", 2, "left out")]
    [InlineData("#N/A", "", 2, "left out")]
    [InlineData("?", "", 3, "taken for a class")]
    [InlineData("NA", "classes: [myopathy, neuropathy, NA]", 3, "taken for a class")]
    public async Task A_missing_label_is_never_silently_a_class(string label, string more, int classes, string said)
    {
        Edit(_clinic.Record(), (",myopathy,0", $",{label},0"), (",myopathy,1", $",{label},1"));

        var run = await CheckAsync(more);

        Assert.Equal(classes, run["classes"]!.AsArray().Count);
        Assert.Contains($"'{label}', in 4 rows", Assert.Single(Warnings(run, "labels")));
        Assert.Contains(said, Warnings(run, "labels")[0]);
    }

    private static void Edit(string manifest, params (string Old, string New)[] changes) => File.WriteAllText(
        manifest, changes.Aggregate(File.ReadAllText(manifest), (text, change) => text.Replace(change.Old, change.New)));

    private static List<string> Warnings(JsonNode run, string kind) =>
        [.. run["warnings"]!.AsArray().Where(one => (string)one!["kind"]! == kind).Select(one => (string)one!["message"]!)];

    private Task<JsonNode> CheckAsync(string more = "", string data = "{ recordings: north/recordings.csv, site: north }") =>
        RunAsync(more, data, "--dry-run");

    private async Task<JsonNode> RunAsync(
        string more, string data = "{ recordings: north/recordings.csv }", params string[] options) =>
        (await Cli.RunAsync(
            ["run", _clinic.Study("knn: { k: 1 }", more, data), "--json", "--workspace", _clinic.Workspace, .. options])).Json;
}
