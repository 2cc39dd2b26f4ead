using System.Security.Cryptography;
using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Grains;
using Biosweep.Storage.Formats;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Experiments;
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
        var (file, submission, _) = await PrepareAsync(backend, request, progress, cancellation);
        await backend.Experiments.WriteSubmissionAsync(submission, cancellation);
        await LocalManifests.RequireStoredAsync(backend.Store, submission, progress, cancellation);
        var experiment = new ExperimentClient(backend, progress, submission.Id) { File = file };
        await experiment.StartAsync(cancellation);
        return experiment;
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
        var file = StudyReader.Read(request.Study, problems) ?? throw new InputException(problems);
        var data = new SourceResolver(backend.Store, file, problems, progress)
        {
            Columns = request.Columns,
            IsShared = backend.IsCluster,
        };
        await data.ResolveAsync(keep: !request.DryRun, cancellation);

        var (study, recordings, excluded, forecast) = new SubmissionCheck(file, problems, data.Notices)
            .Run(file.Study with { Seed = request.Seed ?? file.Study.Seed }, data.Candidates, data.IsComplete);
        var id = RandomNumberGenerator.GetHexString(10, lowercase: true);
        return new(file, new(id, study, data.Sources, recordings, excluded, data.Notices, Product.Version), forecast);
    }
}

/// <summary>The path of a study file, and the options that change what it means.</summary>
internal sealed record RunRequest(string Study, long? Seed = null, bool DryRun = false)
{
    public ColumnChoice Columns { get; init; } = ColumnChoice.None;
}

/// <summary>A study that has passed every check that needs no features.</summary>
internal sealed record Prepared(StudyFile File, Submission Submission, Forecast? Forecast);
