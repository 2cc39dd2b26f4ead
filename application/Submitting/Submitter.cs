using System.Security.Cryptography;
using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Grains;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.OwnFeatures;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Submitting;

/// <summary>Turns a study file into a submission, or refuses it with all its problems at once.</summary>
internal static class Submitter
{
    /// <summary>Checks, submits and starts a study.</summary>
    public static async Task<ExperimentClient> SubmitAsync(
        Backend backend, RunRequest request, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        backend.Warm();
        await new OutageGuard(backend, progress).RunAsync(stop => StoredFormat.ClaimAsync(backend.Store, stop), cancellation);
        await backend.RequireSiloAsync(cancellation);
        return await StartAsync(backend, await PrepareAsync(backend, request, progress, cancellation), progress, cancellation);
    }

    /// <summary>Stores a prepared study, and starts it.</summary>
    public static async Task<ExperimentClient> StartAsync(
        Backend backend, Prepared prepared, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        // The tables come first, so that a stored submission has them, and are looked for again once it keeps a prune from them.
        await StoreTablesAsync();
        await backend.Experiments.WriteSubmissionAsync(prepared.Submission, cancellation);
        await StoreTablesAsync();
        await LocalManifests.RequireStoredAsync(backend.Store, prepared.Submission, progress, cancellation);
        var experiment = new ExperimentClient(backend, progress, prepared.Submission.Id) { File = prepared.File };
        await experiment.StartAsync(cancellation);
        return experiment;

        Task StoreTablesAsync() =>
            Task.WhenAll(prepared.Tables.Select(table => OwnTableFile.WriteAsync(backend.Store, table, cancellation)));
    }

    /// <param name="backend">Where datasets are looked for.</param>
    /// <param name="request">What the user asked for.</param>
    /// <param name="progress">Shows the reading of files.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InputException">The study, a manifest or the two together are wrong.</exception>
    public static async Task<Prepared> PrepareAsync(
        Backend backend, RunRequest request, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        using var span = Telemetry.Source.StartActivity("prepare");
        var problems = new List<Problem>();
        var file = request.Read(problems) ?? throw new InputException(problems);
        var named = NamedFiles.Read(file, request.Sent, problems);
        var data = new SourceResolver(backend, request, file, named, problems, progress);
        await data.ResolveAsync(cancellation);

        var (study, recordings, tables, excluded, unclassed, forecast) =
            new SubmissionCheck(file, problems, data.Notices) { Sheets = data.Sheets }
                .Run(file.Study with { Seed = request.Seed ?? file.Study.Seed }, data.Candidates, data.IsComplete);
        var id = RandomNumberGenerator.GetHexString(10, lowercase: true);
        var sources = await Task.WhenAll(data.Sources);
        var submission = new Submission(id, data.Pin(study), sources, recordings, excluded, data.Notices, Product.Version)
        {
            Files = named.Count == 0 ? null : [.. named.Select(table => new PinnedFile(table.Key, Keys.Hash(table.Value)))],
            Inputs = tables.Count == 0 ? null : [.. tables.Select(OwnTableFile.HashOf)],
            SetAside = data.SetAside with { Unclassed = unclassed },
        };
        return new(file, submission, forecast) { Tables = tables };
    }
}

/// <summary>A study that has passed every check that needs no features.</summary>
internal sealed record Prepared(StudyFile File, Submission Submission, Forecast? Forecast)
{
    /// <summary>What <see cref="Submission.Inputs"/> names, which is not stored yet.</summary>
    public IReadOnlyList<OwnTable> Tables { get; init; } = [];
}
