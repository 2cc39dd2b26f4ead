using System.Collections.Concurrent;
using Biosweep.Grains.Experiments;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Signals;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Simulation;
using Biosweep.Silo.Embedded;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Tests.Grains.Experiments;

/// <summary>A real silo over a real folder, whose writes a test can watch or spoil.</summary>
public abstract class Lab : IAsyncLifetime, IStore
{
    private readonly TempFolder _folder = new();
    private EmbeddedSilo? _silo;

    private protected static Study TwoModels { get; } = new()
    {
        Name = "lab",
        Data = [],
        Signal = SignalRecipe.Emg,
        Features = ["classic"],
        Classes = [new("a", ["a"]), new("b", ["b"])],
        Split = new SplitRule { By = "fold" },
        Nested = true,
        Seed = 1,
        Screen = 0.2,
        Models = [new("knn", [Point("k", 1), Point("k", 3)]), new("forest", [Point("trees", 5), Point("trees", 10)])],
    };

    private protected static CancellationToken Token => TestContext.Current.CancellationToken;

    private protected ConcurrentQueue<string> Written { get; } = [];

    /// <summary>Runs before each write, and may throw or wait.</summary>
    private protected Func<string, Task> BeforeWrite { get; set; } = _ => Task.CompletedTask;

    private protected ExperimentStore Experiments => new(this);

    private protected FolderStore Folder => new(_folder.Path);

    private protected IServiceProvider Services => _silo!.Services;

    public async ValueTask InitializeAsync() => _silo = await EmbeddedSilo.StartAsync(this, slots: 2);

    public async ValueTask DisposeAsync()
    {
        await _silo!.DisposeAsync();
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    Task<Blob?> IStore.ReadAsync(string key, long maxBytes, CancellationToken cancellation) =>
        Folder.ReadAsync(key, maxBytes, cancellation);

    Task<long?> IStore.ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) =>
        Folder.ReadIntoAsync(key, room, cancellation);

    async Task IStore.WriteAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation)
    {
        await BeforeWrite(key);
        await Folder.WriteAsync(key, bytes, durability, cancellation);
        Written.Enqueue(key);
    }

    async Task<string?> IStore.TryReplaceAsync(
        string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation)
    {
        await BeforeWrite(key);
        return await Folder.TryReplaceAsync(key, bytes, tag, cancellation);
    }

    Task<bool> IStore.HoldsAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        Folder.HoldsAsync(key, bytes, durability, cancellation);

    Task<IReadOnlyList<BlobEntry>> IStore.ListAsync(string prefix, CancellationToken cancellation) =>
        Folder.ListAsync(prefix, cancellation);

    Task<IReadOnlyList<string>> IStore.ListContainersAsync(CancellationToken cancellation) =>
        Folder.ListContainersAsync(cancellation);

    Task IStore.DeleteAsync(string key, CancellationToken cancellation) => Folder.DeleteAsync(key, cancellation);

    private protected static GridPoint Point(string name, double value) => new([new(name, value)]);

    private protected static bool IsUnit(string key) => key.StartsWith(Keys.Units, StringComparison.Ordinal);

    private protected static bool IsTable(string key) => key.StartsWith(Keys.Tables, StringComparison.Ordinal);

    private protected string PathOf(string key) => _folder[key];

    private protected IExperimentGrain Grain(string id) => _silo!.Grains.GetGrain<IExperimentGrain>(id);

    /// <summary>
    /// Stores 18 synthetic recordings, of two classes in three folds. <paramref name="seedOf"/> picks each one's signal.
    /// </summary>
    private protected Task<PinnedRecording[]> RecordAsync(Func<int, int>? seedOf = null) =>
        Task.WhenAll(Enumerable.Range(0, 18).Select(i => RecordOneAsync(i, seedOf?.Invoke(i) ?? i)));

    private protected async Task<string> SubmitAsync(Study study, PinnedRecording[] recordings)
    {
        var id = Guid.NewGuid().ToString("N");
        await Experiments.WriteSubmissionAsync(new(id, study, [], recordings, [], [], "test"), Token);
        return id;
    }

    private protected async Task<string> StartAsync(Study study, PinnedRecording[] recordings)
    {
        var id = await SubmitAsync(study, recordings);
        await Grain(id).Start(trace: null);
        return id;
    }

    private protected async Task<ExperimentState> FinishAsync(string id)
    {
        while ((await Grain(id).Watch()).Phase.IsUnderway)
        {
            Token.ThrowIfCancellationRequested();
        }

        return await Experiments.ReadStateAsync(id, Token);
    }

    private protected async Task<(ExperimentState State, SweepPlan Plan)> RunAsync(Study study, PinnedRecording[] recordings)
    {
        var state = await FinishAsync(await StartAsync(study, recordings));
        Assert.True(state.Phase == Phase.Done, string.Join(' ', state.Problems));
        return (state, await Experiments.ReadPlanAsync(state.Plan!, Token));
    }

    private async Task<PinnedRecording> RecordOneAsync(int i, int seed)
    {
        var signal = EmgSimulator.Simulate(i % 2 == 0 ? MuscleProfile.Myopathic : MuscleProfile.Neuropathic, 2000, 0.5, seed);
        var canonical = new CanonicalRecording(new([new("EMG", "mV", 2000, Samples.From(signal))]));
        var bytes = canonical.CopyTo(new byte[canonical.Length]);
        var hash = Keys.Hash(bytes.Span);
        await Folder.WriteAsync(Keys.Recording("lab", hash), bytes, Durability.Cached, Token);
        var columns = new Dictionary<string, string> { ["fold"] = $"{i / 6}" };
        return new(0, "lab", hash, $"r{i:00}", $"s{i:00}", i % 2 == 0 ? "a" : "b", columns, [new() { Number = 1 }])
        {
            Bytes = bytes.Length,
        };
    }
}
