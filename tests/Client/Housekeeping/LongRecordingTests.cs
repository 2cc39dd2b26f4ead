using System.Text.Json.Nodes;
using Biosweep.Storage;
using Biosweep.Storage.Formats;

namespace Biosweep.Tests.Client.Housekeeping;

/// <summary>North's subject <see cref="TwoSiteWorkspace.Subject"/> has a recording that is stored in chunks.</summary>
public sealed class LongRecordingTests : IAsyncLifetime
{
    private const string Crop = "signal: { duration: 0.5 }\nsplit: { by: subject, folds: 2 }\nselect: none";

    private readonly TwoSiteWorkspace _sites = new();

    private string Chunks => _sites.PathOf(Keys.Chunks("site-north"));

    public async ValueTask InitializeAsync()
    {
        _sites.Clinic.Record(subjects: 6);
        var counts = new byte[StoredRecording.MostWholeBytes + 1000];
        new Random(1).NextBytes(counts);
        _sites.Clinic.Folder.Write("north/p03.dat", counts);
        _sites.Clinic.Folder.Write("north/p03.hea", "p03 1 2000\np03.dat 16 30000/mV 16 0 0 0 0 EMG");
        await UploadAsync();
    }

    [Fact]
    public async Task Its_chunks_stay_while_it_is_used_and_go_with_a_withdrawal_that_still_knows_it()
    {
        _sites.LetTwoDaysPass();
        await _sites.JsonAsync("prune", "--yes");
        Assert.Equal(0, (int)(await UploadAsync())["sent"]!);

        await _sites.WithdrawSubjectAsync();
        var pruned = (await _sites.JsonAsync("prune", "--yes"))["kinds"]!["recordings"]!;
        var renamed = await _sites.UploadAsync(text => text.Replace(TwoSiteWorkspace.Subject, "other", StringComparison.Ordinal));

        Assert.Equal(1, (int)pruned["count"]!);
        Assert.InRange((long)pruned["bytes"]!, StoredRecording.MostWholeBytes, StoredRecording.MostWholeBytes + 5000);
        Assert.Empty(Directory.GetFileSystemEntries(Chunks));
        Assert.Contains("withdrawn, and cannot come back", renamed.Error);
    }

    [Fact]
    public async Task The_chunks_of_an_interrupted_upload_are_spared_for_a_day_and_not_sent_again()
    {
        var index = _sites.PathOf(Keys.Recording("north", Path.GetFileName(Directory.GetDirectories(Chunks)[0])));
        Interrupt();
        Assert.Equal(6, (int)(await _sites.JsonAsync("prune", "--yes"))["spared_recordings"]!);
        Assert.Equal(0, (long)(await UploadAsync())["sent_bytes"]!);

        Interrupt();
        _sites.LetTwoDaysPass();
        await _sites.JsonAsync("prune", "--yes");
        Assert.Empty(Directory.GetFileSystemEntries(Chunks));

        void Interrupt()
        {
            File.Delete(index);
            Directory.Delete(_sites.PathOf(Keys.Datasets("site-north")), recursive: true);
        }
    }

    [Fact]
    public async Task A_study_of_its_start_reads_no_later_chunk()
    {
        var start = _sites.SamplesOf("north/p03");
        var later = Directory.GetFiles(Chunks, "*", SearchOption.AllDirectories)
            .Where(path => File.ReadAllBytes(path) is { Length: >= 1000 } bytes && bytes.AsSpan().IndexOf(start) < 0).ToList();
        later.ForEach(File.Delete);

        var results = await _sites.JsonAsync("run", _sites.Clinic.Study("knn: { k: 1 }", Crop, "{ dataset: arms }"));

        Assert.Equal(16, later.Count);
        Assert.Empty(results["excluded"]!.AsArray());
    }

    [Fact]
    public async Task Verifying_finds_a_sound_index_whose_sound_chunks_are_not_the_recording()
    {
        var chunks = new DirectoryInfo(Directory.GetDirectories(Chunks)[0]);
        var key = Keys.Recording("north", chunks.Name);
        var index = ChunkIndex.Decode(key, chunks.GetFiles().Sum(chunk => chunk.Length), File.ReadAllBytes(_sites.PathOf(key)));
        Array.Reverse(index.Parts[1].Checksums, 0, 2);
        File.WriteAllBytes(_sites.PathOf(key), index.Encode().Span);

        var verified = await _sites.TryAsync("verify");

        Assert.Equal(1, verified.Status);
        Assert.Contains($"{key} does not match its hash", verified.Out);
    }

    public ValueTask DisposeAsync()
    {
        _sites.Dispose();
        return default;
    }

    private async Task<JsonNode> UploadAsync() => (await _sites.UploadAsync(text => text, "arms", "--json")).Json["sites"]![0]!;
}
