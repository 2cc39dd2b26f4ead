using Biosweep.Learning;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Rows;

namespace Biosweep.Tests.Storage.Experiments;

public sealed class TableTests : IDisposable
{
    private const string Batch = Keys.Tables + "batch";

    private static readonly int[] Widths = [3, 97];

    // Three that are joined, one that is its own chunk, and one of three chunks.
    private static readonly int[] Lengths = [2, 40, 500, 1, 8000];

    private readonly TempFolder _folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private FolderStore Store => new(_folder.Path);

    public void Dispose() => _folder.Dispose();

    [Theory, InlineData(0), InlineData(4 << 20), InlineData(1 << 30)]
    public async Task Any_rows_are_taken_as_they_were_stored_whatever_the_cache_holds(int capacity)
    {
        var plan = await StoreAsync();
        var tables = await OpenAsync(plan, capacity);
        int[] scattered = [8542, 0, 4474, 4475, 542, 541, 1, 1, 543];

        Assert.Equal(5, plan.TableSources().Count());
        Parallel.ForEach([scattered, [.. Enumerable.Range(0, Lengths.Sum())], [.. Enumerable.Range(30, 5000)]], rows =>
            Assert.True(ValueTable.Take([tables[1], tables[0]], rows).Values.ToArray().SequenceEqual(
                rows.SelectMany(row => Line(row, set: 1).Concat(Line(row, set: 0))))));
    }

    [Fact]
    public async Task A_damaged_chunk_is_found_when_its_rows_are_taken_and_its_recording_is_no_longer_cached()
    {
        var plan = await StoreAsync();
        Assert.True(await BatchFile.IsWholeAsync(Store, Batch, Token));
        var bytes = File.ReadAllBytes(_folder[plan.Chunks![^1].Key]);
        bytes[1000] ^= 1;
        File.WriteAllBytes(_folder[plan.Chunks[^1].Key], bytes);
        var tables = await OpenAsync(plan, capacity: 0);

        Assert.Equal(Line(600, set: 0), ValueTable.Take([tables[0]], [600]).Values.ToArray());
        Assert.Throws<DamagedBlobException>(() => ValueTable.Take(tables, [Lengths.Sum() - 1]));
        Assert.False(await BatchFile.IsWholeAsync(Store, Batch, Token));
        Assert.Null(await FeatureFile.TryReadAsync(Store, Keys.Features + 4, Token));
        Assert.NotNull(await FeatureFile.TryReadAsync(Store, Keys.Features + 2, Token));
    }

    [Fact]
    public void Each_group_is_standardised_by_all_its_own_rows_whichever_are_taken()
    {
        var table = new NormalisedTable(ValueTable.Of(new(5, 2, [1, 2, 100, 7, 5, 2, 300, 3, 42, 42])), [0, 3, 0, 3, 1]);

        Assert.Equal([1, -1, -1, 0, 0, 0], ValueTable.Take([table], [3, 0, 4]).Values);
    }

    [Fact]
    public void A_value_that_is_not_finite_is_not_hidden_by_normalising()
    {
        var table = new NormalisedTable(ValueTable.Of(new(2, 1, [1, double.PositiveInfinity])), [0, 0]);

        Assert.Throws<ArgumentException>(() => ValueTable.Take([table], [0]));
    }

    private static IEnumerable<double> Line(int row, int set) =>
        Enumerable.Range(0, Widths[set]).Select(column => row + column / 128.0 + 1e6 * set);

    private async Task<SweepPlan> StoreAsync()
    {
        var (written, first) = (new List<RecordingRows>(), 0);
        foreach (var (number, length) in Lengths.Index())
        {
            var rows = new RecordingRows
            {
                Origins = new RowOrigin[length],
                Blocks = [.. Widths.Select((width, set) =>
                    new Matrix(length, width, [.. Enumerable.Range(first, length).SelectMany(row => Line(row, set))]))],
            };
            written.Add(await FeatureFile.WriteAsync(Store, Keys.Features + number, rows, Token));
            first += length;
        }

        await BatchFile.WriteAsync(Store, Batch, [.. written], isFinal: true, Token);
        StoredTable[] tables = [.. Widths.Select((width, set) => new StoredTable($"{set}", "", new string[width]))];
        return new([], [], [], 0, tables, [], [], [])
        {
            Rows = SweepRows.Of(new SweepRow[first]),
            Chunks = TableChunk.Merge((await BatchFile.ReadAsync(Store, Batch, Token)).SelectMany(rows => rows.Chunks)),
        };
    }

    private Task<ValueTable[]> OpenAsync(SweepPlan plan, int capacity)
    {
        var study = new Study
        {
            Name = "tables",
            Data = [],
            Signal = SignalRecipe.Emg,
            Features = [],
            Split = new(),
            Nested = false,
            Seed = 1,
            Models = [],
        };
        var loader = new TableLoader(Store, new("id", study, [], [], [], [], "test"), plan, Token)
        {
            Cache = new(Store, capacity, Token),
        };
        return Task.WhenAll(plan.Tables.Select(table => loader.OpenAsync(0, table.Set)));
    }
}
