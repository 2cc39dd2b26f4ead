using System.Globalization;
using System.Text.Json.Serialization;
using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Experiments;

/// <summary>How far an experiment has come. It is read from the store, and needs no silo.</summary>
internal sealed record ExperimentStatus([property: JsonIgnore] ListedExperiment Listed)
{
    public string Id => Listed.Id;

    public string Name => State.Name;

    /// <inheritdoc cref="ListedExperiment.Status"/>
    public string Status => Listed.Status;

    /// <summary>What <see cref="Done"/> and <see cref="Total"/> count.</summary>
    public string Stage => State.Plan is null ? "recordings" : "units";

    public int Done => State.Done;

    public int Total => State.Total;

    public int Failed => State.FailedJobs.Count;

    public string Submitted => State.Submitted.ToString("O", CultureInfo.InvariantCulture);

    public string? Ended => State.Ended?.ToString("O", CultureInfo.InvariantCulture);

    public string? Reason => State.Problems.Count > 0 ? string.Join(' ', State.Problems.Select(one => one.Message)) : null;

    /// <inheritdoc cref="ExperimentState.Waiting"/>
    public string? Waiting => Status == "running" ? State.Waiting : null;

    /// <summary>Whether it used data that has since been withdrawn.</summary>
    public bool Withdrawn { get; init; }

    [JsonIgnore]
    public ExperimentState State => Listed.State;

    /// <summary>Of one experiment, named as <see cref="ExperimentIds"/> allows, or given none of all, the oldest first.</summary>
    public static async Task<ExperimentStatus[]> ReadAsync(Backend backend, string? typed, CancellationToken cancellation)
    {
        var id = typed is null ? null : await ExperimentIds.ResolveAsync(backend, typed, cancellation);
        var all = id is null
            ? await ExperimentIds.ListAsync(backend, cancellation)
            : [await ExperimentIds.ReadAsync(backend, id, cancellation)];
        var withdrawn = await WithdrawnData.ReadAsync(backend.Store, cancellation);
        return await Concurrently.MapAsync(all, StoreExtensions.Concurrency, OfAsync, cancellation);

        async Task<ExperimentStatus> OfAsync(ListedExperiment listed)
        {
            try
            {
                var used = !withdrawn.IsEmpty && await withdrawn.WasUsedByAsync(
                    await backend.Experiments.ReadSubmissionAsync(listed.Id, cancellation), cancellation);
                return new(listed) { Withdrawn = used };
            }
            catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
            {
                return new(listed);
            }
        }
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(ExperimentStatus[]))]
internal sealed partial class StatusJson : JsonSerializerContext;
