namespace Biosweep.Tests.Client.Commands;

public sealed class ForeignFileTests : IDisposable
{
    private readonly TempFolder _copy = TempFolder.CopyOf(Repository.PathOf("tests/Fixtures/format-1"));

    [Fact]
    public async Task Files_that_other_programs_leave_in_a_workspace_change_no_answer_and_are_kept()
    {
        string[][] commands = [["status"], ["datasets"], ["datasets", "muscles"], ["results", "last"], ["prune"]];
        var before = await Task.WhenAll(commands.Select(RunAsync));
        string[] litter =
        [
            .. from folder in Directory.GetDirectories(_copy.Path, "*", SearchOption.AllDirectories)
               from name in (string[])[".DS_Store", "Thumbs.db", "._000001.json", "notes.json", "readme", "site-a copy/x.json"]
               select _copy.Write(Path.Combine(folder, name), "foreign"),
        ];

        Assert.Equal(before, await Task.WhenAll(commands.Select(RunAsync)));
        await RunAsync(["upload", _copy.Write("new.csv", "file,subject,label\nrecordings/slow.hea,a,b"), "--dataset", "new"]);
        await RunAsync(["prune", "--yes"]);
        Assert.All(litter, path => Assert.True(File.Exists(path), path));
    }

    public void Dispose() => _copy.Dispose();

    private async Task<string> RunAsync(string[] args) =>
        (await Cli.RunAsync([.. args, "--json", "--workspace", _copy["workspace"]])).Json.ToJsonString();
}
