using Biosweep.Learning;
using Biosweep.Signals.Filters;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Rows;

namespace Biosweep.Tests.Client.Agent;

public sealed class AnswerTests
{
    internal static RowRecipe Recipe { get; } =
        new(new([new() { Number = 1 }], SignalRecipe.Emg with { Window = 0.5 }, ["classic"]), null, null, null);

    private static CancellationToken Token => Sites.Token;

    [Theory, InlineData(100), InlineData(1 << 20)]
    public async Task An_answer_goes_in_parts_and_is_deleted_whole(int partBytes)
    {
        using var folder = new TempFolder();
        var (answer, rows) =
            (new AnswerFile(new FolderStore(folder.Path), "north", "", Recipe) { PartBytes = partBytes }, Sound());

        await answer.WriteAsync(rows, Token);
        var sizes = Directory.GetFiles(folder["site-north/answers"]).Select(path => new FileInfo(path).Length).ToList();
        var read = await answer.ReadAsync(Token);
        await answer.DeleteAsync(Token);

        Assert.Equal((sizes.Sum() / partBytes) + 1, sizes.Count);
        Assert.Equal(rows.Blocks[0].Values, read.Blocks[0].Values);
        Assert.Equal(rows.Origins, read.Origins);
        Assert.Empty(Directory.GetFiles(folder["site-north/answers"]));
    }

    [Theory]
    [InlineData("columns", "rows and columns")]
    [InlineData("sets", "rows and columns")]
    [InlineData("classes", "rows and columns")]
    [InlineData("value", "not finite")]
    [InlineData("class", "no class")]
    [InlineData("order", "order of time")]
    [InlineData("units", "does not describe")]
    [InlineData("rate", "does not describe")]
    [InlineData("fault", "both rows and a fault")]
    public async Task An_answer_that_does_not_fit_its_recipe_is_refused(string wrong, string fault)
    {
        using var folder = new TempFolder();
        var (answer, rows) = (new AnswerFile(new FolderStore(folder.Path), "north", "", Recipe), Sound());
        await answer.WriteAsync(
            wrong switch
            {
                "columns" => rows with { Blocks = [new Matrix(4, 9)] },
                "sets" => rows with { Blocks = [] },
                "classes" => rows with { Classes = [0] },
                "value" => rows with { Blocks = [new Matrix(4, 10, [double.NaN, .. new double[39]])] },
                "class" => rows with { Classes = [0, 0, 7, 0] },
                "order" => rows with { Origins = [.. Enumerable.Reverse(rows.Origins)] },
                "units" => rows with { Facts = rows.Facts with { Units = [] } },
                "rate" => rows with { Facts = rows.Facts with { Rate = 0 } },
                _ => rows with { Fault = "It is flat." },
            },
            Token);

        var refusal = await Assert.ThrowsAsync<DamagedBlobException>(() => answer.ReadAsync(Token));

        Assert.Contains(fault, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_bad_answer_fails_the_study_and_is_asked_for_again()
    {
        using var sites = new Sites();
        await sites.KeepAsync("north");
        var (run, _) = await sites.StartWaitingAsync();
        using (var agent = await sites.OpenAsync(store: new HookedStore(sites.Store) { Cuts = "/answers/" }))
        {
            await agent.ReplyAsync(Token);
        }

        var failed = await run;
        var resumed = (await sites.AnsweredAsync("resume", "last", "--json")).Json;

        Assert.Equal(1, failed.Status);
        Assert.Matches("The answer of site north for p..hea cannot be used. .* checksum", failed.Error);
        Assert.Empty(resumed["excluded"]!.AsArray());
    }

    private static RecordingRows Sound()
    {
        var rows = RowExtraction.Run(Sites.Simulate("emg", 0, seed: 1), Recipe);
        return rows with { Facts = rows.Facts with { Rates = [1000] } };
    }
}
