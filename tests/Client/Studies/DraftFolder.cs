using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Tests.Client.Studies;

/// <summary>A folder in which a study is drafted, and then checked or run as it stands.</summary>
internal sealed class DraftFolder : IDisposable
{
    private readonly TempFolder _folder = new();

    public string Data => Directory.CreateDirectory(_folder["data"]).FullName;

    public string Text => File.ReadAllText(_folder["study.yaml"]);

    public string Told { get; private set; } = "";

    public void Dispose() => _folder.Dispose();

    public async Task<Study> InitAsync(params string[] source)
    {
        Told = (await SucceedAsync(["init", .. source, "-o", _folder["study.yaml"]])).Error;
        return await CheckAsync(Text);
    }

    /// <summary>The study that a text gives, which both an editor and a dry run must accept.</summary>
    public async Task<Study> CheckAsync(string text)
    {
        var path = _folder.Write("study.yaml", text);
        Assert.True(SchemaTests.Accepts(text));
        await SucceedAsync("run", path, "--dry-run");
        return StudyReader.Read(path, [])!.Study;
    }

    public async Task<double> BalancedAccuracyAsync()
    {
        var run = await SucceedAsync("run", _folder["study.yaml"], "--json");
        return (double)run.Json["tasks"]![0]!["selected"]!["pooled"]!["balanced_accuracy"]!;
    }

    public async Task<CliResult> SucceedAsync(params string[] args)
    {
        var result = await Cli.RunAsync([.. args, "--workspace", _folder["workspace"]]);
        Assert.True(result.Status == 0, result.Error);
        return result;
    }
}
