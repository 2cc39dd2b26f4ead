using Biosweep.Storage.Blobs;
using Biosweep.Storage.Sites;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.Client.Agent;

public sealed class UploadUrlTests(AzuriteServer azurite) : IClassFixture<AzuriteServer>
{
    private static CancellationToken Token => Sites.Token;

    [Fact]
    public async Task An_upload_url_is_enough_and_no_identifier_leaves_unasked()
    {
        using var sites = new Sites();
        var account = azurite.NewAccount();
        var url = (await Cli.RunAsync("site", "add", "north", "--storage", account)).Out.Trim();
        var store = new BlobStore(StorageAccount.Parse(account)!);
        File.WriteAllLines(sites.Manifest, File.ReadAllLines(sites.Manifest).Select((line, i) =>
            $"{line},{(i == 0 ? "email" : $"p{i}@example.org")}"));
        string[] once =
            ["agent", sites.Manifest, "--dataset", "data", "--keep-signals", "--once", "--quiet-time", "0", "--to", url];

        var unasked = await Cli.RunAsync(once);
        Assert.Empty(await store.ListAsync("site-north/datasets/", Token));
        Assert.Equal(0, (await Cli.RunAsync([.. once, "--drop-column", "email"])).Status);
        var (queue, hash) = (new RequestQueue(store, "north", "data"), await Sites.FirstHashAsync(store));
        await queue.AddAsync(new("0123456789", "s", MethodVersions.Current, [new(AnswerTests.Recipe, [hash])]), Token);
        Assert.Equal(0, (await Cli.RunAsync([.. once, "--drop-column", "email"])).Status);

        var answer = new AnswerFile(store, "north", hash, AnswerTests.Recipe);
        Assert.Contains("Nothing is published. Column email", unasked.Error, StringComparison.Ordinal);
        Assert.Equal(new Reply(null), await queue.ReadReplyAsync((await queue.ListAsync(Token))[0].Key, Token));
        Assert.Equal(4, (await answer.ReadAsync(Token)).Origins.Length);
        await answer.DeleteAsync(Token);
        Assert.Empty(await store.ListAsync("site-north/answers/", Token));
    }
}
