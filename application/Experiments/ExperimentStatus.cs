using System.Globalization;
using System.Text.Json.Serialization;
using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Experiments;

/// <summary>How far an experiment has come. It is read from the store, and needs no silo.</summary>
/// <param name="Id">The experiment.</param>
/// <param name="Name">Its study's name.</param>
/// <param name="Status">One of running, interrupted, done, failed and cancelled.</param>
/// <param name="Stage">What <paramref name="Done"/> and <paramref name="Total"/> count: recordings or units.</param>
/// <param name="Done">How many are done.</param>
/// <param name="Total">How many there are.</param>
/// <param name="Failed">How many units could not be fitted.</param>
/// <param name="Submitted">When, in ISO 8601.</param>
/// <param name="Ended">When, if it has.</param>
/// <param name="Problems">Why it failed.</param>
/// <param name="Waiting">What holds it up, if anything does.</param>
/// <param name="Withdrawn">Whether it used data that has since been withdrawn.</param>
internal sealed record ExperimentStatus(
    string Id, string Name, string Status, string Stage, int Done, int Total, int Failed, string Submitted, string? Ended,
    IReadOnlyList<string> Problems, string? Waiting, bool Withdrawn)
{
    public string? Reason => Problems.Count > 0 ? string.Join(' ', Problems) : null;

    [JsonIgnore]
    public bool IsRunning => Status == "running";

    [JsonIgnore]
    public bool IsDone => Status == "done";

    [JsonIgnore]
    public DateTimeOffset SubmittedAt => DateTimeOffset.Parse(Submitted, CultureInfo.InvariantCulture);

    /// <summary>What to show while it runs.</summary>
    [JsonIgnore]
    public StageProgress Progress => ExperimentWatcher.StageOf(
        new(Stage == "units" ? Phase.Sweeping : Phase.Features, Done, Total) { Waiting = Waiting });

    /// <summary>Of one experiment, named as <see cref="ExperimentIds"/> allows, or given none of all, the oldest first.</summary>
    public static async Task<ExperimentStatus[]> ReadAsync(Backend backend, string? typed, CancellationToken cancellation)
    {
        var id = typed is null ? null : await ExperimentIds.ResolveAsync(backend, typed, cancellation);
        var all = id is null
            ? await ExperimentIds.ListAsync(backend, cancellation)
            : [await ExperimentIds.ReadAsync(backend, id, cancellation)];
        var withdrawn = await backend.ReadWithdrawnAsync(cancellation);
        return await Concurrently.MapAsync(all, StoreExtensions.Concurrency, OfAsync, cancellation);

        async Task<ExperimentStatus> OfAsync(ListedExperiment listed)
        {
            try
            {
                return Of(listed, !withdrawn.IsEmpty && await backend.WithdrawnUses.GetAsync(
                    withdrawn, listed.Id, listed.State.Submitted, () => UsedWithdrawnAsync(listed.Id)));
            }
            catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
            {
                return Of(listed, isWithdrawn: false);
            }
        }

        async Task<bool> UsedWithdrawnAsync(string id) =>
            await withdrawn.WasUsedByAsync(await backend.Experiments.ReadSubmissionAsync(id, cancellation), cancellation);
    }

    private static ExperimentStatus Of(ListedExperiment listed, bool isWithdrawn)
    {
        var state = listed.State;
        return new(
            listed.Id, state.Name, listed.Status, state.Plan is null ? "recordings" : "units", state.Done, state.Total,
            state.FailedJobs.Count, state.Submitted.ToString("O", CultureInfo.InvariantCulture),
            state.Ended?.ToString("O", CultureInfo.InvariantCulture), [.. state.Problems.Select(problem => problem.Message)],
            listed.IsRunning ? state.Waiting : null, isWithdrawn);
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(ExperimentStatus[]))]
internal sealed partial class StatusJson : JsonSerializerContext;
