using Biosweep.Studies.Manifests;

namespace Biosweep.Tests.Client.Fetching;

public sealed class FetchTests : IDisposable
{
    private const string Signals = "emg_myopathy.dat";

    private readonly TempFolder _folder = new();
    private readonly LoopbackArchive _emg = new("emgdb", ["emg_healthy", "emg_myopathy", "emg_neuropathy"]);

    private IEnumerable<int> SignalRequests =>
        _emg.Requests.Where(request => request.Name == Signals).Select(request => request.From);

    public void Dispose()
    {
        _emg.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_records_arrive_with_a_manifest_and_the_citation()
    {
        var result = await FetchAsync();

        Assert.Equal(0, result.Status);
        Assert.Equal(_emg.Files[Signals], File.ReadAllBytes(_folder[$"db/{Signals}"]));
        Assert.Equal(["healthy", "myopathy", "neuropathy"], Rows().Select(row => row.Label));
        Assert.Contains("Goldberger", result.Out);
        Assert.Contains("Rutkove", File.ReadAllText(_folder["db/CITATION.txt"]));
    }

    [Fact]
    public async Task Mitdb_has_the_inter_patient_division()
    {
        int[] absent = [110, 120, 204, 206, 211, 216, 218, 224, 225, 226, 227, 229];
        using var archive = new LoopbackArchive(
            "mitdb", Enumerable.Range(100, 25).Concat(Enumerable.Range(200, 35)).Except(absent).Select(n => $"{n}"));
        archive.Publish("x_mitdb/x_108.hea", "an excerpt");
        archive.Publish("x_mitdb/x_108.dat", "an excerpt");

        await FetchAsync("mitdb", archive);

        var sets = Rows().ToLookup(row => row.Columns["set"], row => row.Subject);
        Assert.Equal((22, 22), (sets["DS1"].Count(), sets["DS2"].Count()));
        Assert.Equal(["102", "104", "107", "217"], sets["paced"]);
    }

    [Fact]
    public async Task Svdb_has_a_subject_for_each_record()
    {
        using var archive = new LoopbackArchive("svdb", Enumerable.Range(800, 78).Select(n => $"{n}"));

        await FetchAsync("svdb", archive);

        Assert.Equal(78, Rows().DistinctBy(row => row.Subject).Count());
    }

    [Fact]
    public async Task The_subjects_of_incartdb_are_its_patients()
    {
        using var archive = Incart(record => $"#<age>: 65 <sex>: F\r\n# patient {record[2]}\r\n# PVCs, noise");

        await FetchAsync("incartdb", archive);

        Assert.Equal(
            ["I05", "I15", "I25", "I35", "I45", "I55", "I65", "I75"],
            Rows().Where(row => row.Subject == "patient-05").Select(row => row.File[..3]));
    }

    [Fact]
    public async Task A_patient_is_never_guessed()
    {
        using var archive = Incart(record => record == "I40" ? "" : "# patient 1");

        var result = await FetchAsync("incartdb", archive);

        Assert.Equal(1, result.Status);
        Assert.Contains("I40.hea names no patient", result.Error);
    }

    [Fact]
    public async Task A_dropped_connection_goes_on_where_it_stopped()
    {
        _emg.Drop = (Signals, 700);

        Assert.Equal(0, (await FetchAsync()).Status);
        Assert.Equal([0, 700], SignalRequests);
    }

    [Theory]
    [InlineData(500, false, false, new[] { 500 })]
    [InlineData(500, false, true, new[] { 500 })]
    [InlineData(500, true, false, new[] { 500, 0 })]
    [InlineData(9000, true, false, new[] { 9000, 0 })]
    public async Task A_part_from_an_earlier_run_is_finished_or_replaced(
        int bytes, bool isDamaged, bool ignoresRanges, int[] requests)
    {
        _folder.Write($"db/{Signals}.part", isDamaged ? new byte[bytes] : _emg.Files[Signals][..bytes]);
        _emg.IgnoresRanges = ignoresRanges;

        await FetchAsync();

        Assert.Equal(_emg.Files[Signals], File.ReadAllBytes(_folder[$"db/{Signals}"]));
        Assert.Equal(requests, SignalRequests);
        Assert.Empty(Directory.GetFiles(_folder["db"], "*.part"));
    }

    [Fact]
    public async Task A_second_run_fetches_only_what_is_damaged_and_keeps_an_edited_manifest()
    {
        await FetchAsync();
        _folder.Write($"db/{Signals}", "damaged");
        _folder.Write("db/recordings.csv", "mine");
        _emg.Requests.Clear();

        var result = await FetchAsync();

        Assert.Equal(["SHA256SUMS.txt", Signals], _emg.Requests.Select(request => request.Name));
        Assert.Equal("mine", File.ReadAllText(_folder["db/recordings.csv"]));
        Assert.Contains("was replaced", result.Error);
    }

    [Theory]
    [InlineData(Signals, "tampered", "does not match its published SHA-256")]
    [InlineData(Signals, null, "the server answered 404")]
    [InlineData("SHA256SUMS.txt", null, "the server answered 404")]
    [InlineData("SHA256SUMS.txt", "<html>Sign in</html>", "lists 0 records")]
    public async Task What_is_not_as_published_fails_the_command_and_is_not_kept(string name, string? served, string message)
    {
        _emg.Files.Remove(name);
        if (served is not null)
        {
            _emg.Files[name] = System.Text.Encoding.UTF8.GetBytes(served);
        }

        var result = await FetchAsync();

        Assert.Equal(1, result.Status);
        Assert.Contains(message, result.Error);
        Assert.False(File.Exists(_folder[$"db/{Signals}"]) || File.Exists(_folder["db/recordings.csv"]));
    }

    [Fact]
    public async Task No_name_in_the_list_leads_out_of_the_folder()
    {
        foreach (var name in new[] { "../out", "..\\out", "a/../../out", _folder["out"] })
        {
            _emg.Publish($"{name}.hea", "x");
            _emg.Publish($"{name}.dat", "x");
        }

        Assert.Equal(0, (await FetchAsync()).Status);
        Assert.Equal([_folder["db"]], Directory.GetFileSystemEntries(_folder.Path));
        Assert.All(_emg.Requests.Skip(1), request => Assert.StartsWith("emg_", request.Name));
    }

    [Fact]
    public async Task A_wrong_name_or_url_is_refused()
    {
        var name = await FetchAsync("mitbd");
        var url = await Cli.RunAsync("fetch", "emgdb", "-o", _folder["db"], "--base-url", "a folder");

        Assert.Equal((2, 2), (name.Status, url.Status));
        Assert.Contains("Did you mean 'mitdb'?", name.Error);
        Assert.Contains("http or https", url.Error);
    }

    private static LoopbackArchive Incart(Func<string, string> comment) =>
        new("incartdb", Enumerable.Range(1, 75).Select(n => $"I{n:00}"), comment);

    private Task<CliResult> FetchAsync(string name = "emgdb", LoopbackArchive? archive = null) =>
        Cli.RunAsync("fetch", name, "-o", _folder["db"], "--base-url", (archive ?? _emg).Url);

    private IReadOnlyList<ManifestRow> Rows() => ManifestReader.Read(_folder["db/recordings.csv"], [])!.Rows;
}
