using System.Security.Cryptography;
using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Grains;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Submitting;

/// <summary>Turns a study file into a submission, or refuses it with all its problems at once.</summary>
internal static class Submitter
{
    /// <summary>Checks, submits and starts a study.</summary>
    public static async Task<ExperimentClient> SubmitAsync(
        Backend backend, RunRequest request, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        backend.Warm();
        await StoredFormat.ClaimAsync(backend.Store, cancellation);
        await backend.RequireSiloAsync(cancellation);
        var (file, submission, _) = await PrepareAsync(backend.Store, request, progress, cancellation);
        await backend.Experiments.WriteSubmissionAsync(submission, cancellation);
        var experiment = new ExperimentClient(backend, progress, submission.Id) { File = file };
        await experiment.StartAsync(cancellation);
        return experiment;
    }

    /// <param name="store">Where datasets are looked for.</param>
    /// <param name="request">What the user asked for.</param>
    /// <param name="progress">Shows the reading of files.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InputException">The study, a manifest or the two together are wrong.</exception>
    public static async Task<Prepared> PrepareAsync(
        IStore store, RunRequest request, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        using var span = Telemetry.Source.StartActivity("prepare");
        var problems = new List<Problem>();
        var file = StudyReader.Read(request.Study, problems) ?? throw new InputException(problems);
        var data = new SourceResolver(store, file, problems, progress);
        await data.ResolveAsync(keep: !request.DryRun, cancellation);

        var respelt = SourceRespelling.Unify(data.Candidates, data.Notices);
        var (study, candidates) = new ClassResolver(file, problems, data.Notices).Resolve(respelt, data.IsComplete);
        study = study with { Seed = request.Seed ?? study.Seed };
        candidates = [.. candidates
            .OrderBy(candidate => candidate.Site, StringComparer.Ordinal)
            .ThenBy(candidate => candidate.Entry.Subject, StringComparer.Ordinal)
            .ThenBy(candidate => candidate.Entry.File, StringComparer.Ordinal)];

        var inClasses = candidates.FindAll(candidate => candidate.Entry.Label is not { } label || study.ClassOf(label) >= 0);
        SignalChecks.Run(file, inClasses, problems);
        var labelled = study.Labels != LabelSource.Manifest
            || inClasses.TrueForAll(candidate => candidate.Entry.Label is not null);
        var forecast = data.IsComplete && labelled && study.KnownClasses.Count >= 2
            ? CheckDesign(file, study, inClasses, problems)
            : null;
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }

        var submission = new Submission(
            Id: RandomNumberGenerator.GetHexString(10, lowercase: true),
            study,
            data.Sources,
            [.. candidates.Where(candidate => candidate.Entry.Content is not null).Select(Pin)],
            [
                .. inClasses.Where(candidate => candidate.Entry.Content is null)
                    .Select(gone => new Exclusion(gone.Site, gone.Entry.File, gone.Entry.Fault!)),
            ],
            data.Notices,
            Product.Version);
        return new(file, submission, forecast);
    }

    private static Forecast? CheckDesign(StudyFile file, Study study, List<ListedRecording> candidates, List<Problem> problems)
    {
        if (study.Split.By is { } column && candidates.TrueForAll(candidate => candidate.Cell(column) is null))
        {
            var known = candidates.SelectMany(candidate => candidate.ColumnNames);
            problems.Add(new(
                file.PlaceOf("split"), $"The recordings have no column {column} to split by. {Spelling.Hint(column, known)}"));
            return null;
        }

        // An empty class has been refused already, or is the planner's to explain.
        var rows = RowForecast.Of(study, candidates);
        var counts = new int[study.KnownClasses.Count];
        foreach (var row in rows)
        {
            counts[row.Class]++;
        }

        if (counts.Contains(0))
        {
            return null;
        }

        var (tasks, faults) = new SweepDesign(study, candidates.ConvertAll(Pin), rows).Make();
        problems.AddRange(faults.Select(fault => fault with { Place = file.PlaceOf(fault.Place) }));
        return new(counts, tasks);
    }

    private static PinnedRecording Pin(ListedRecording candidate)
    {
        var entry = candidate.Entry;
        return new(
            candidate.Origin, candidate.Site, entry.Content?.Hash ?? "",
            entry.File, entry.Subject, entry.Label, entry.Columns, candidate.Source.Channels)
        {
            Bytes = entry.Content?.Bytes ?? 0,
        };
    }
}

/// <summary>The path of a study file, and the options that change what it means.</summary>
internal sealed record RunRequest(string Study, long? Seed = null, bool DryRun = false);

/// <summary>A study that has passed every check that needs no features.</summary>
internal sealed record Prepared(StudyFile File, Submission Submission, Forecast? Forecast);

/// <summary>The most rows that each class can have, and the splits of those.</summary>
internal sealed record Forecast(int[] RowsByClass, IReadOnlyList<SweepTask> Tasks);
