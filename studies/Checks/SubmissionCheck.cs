using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Checks;

/// <summary>Sets a study against its recordings, and makes every check that needs no features.</summary>
internal sealed class SubmissionCheck(StudyFile file, List<Problem> problems, List<Notice> notices)
{
    /// <summary>The study as it will run, its recordings in order, and its rows as far as they can be told.</summary>
    /// <param name="study">The file's, with the command's options.</param>
    /// <param name="listed">The recordings that its sources name.</param>
    /// <param name="isComplete">Whether every source was found. If not, the checks that need them all would only mislead.</param>
    /// <exception cref="InputException">There are problems, whoever found them.</exception>
    /// <exception cref="StudyFailedException">No usable recording is left of some class.</exception>
    public CheckedStudy Run(Study study, List<ListedRecording> listed, bool isComplete)
    {
        listed = EventResolver.FromFiles(file, SubjectChecks.Respell(study, listed, notices), problems);
        (study, listed) = new ClassResolver(file, problems, notices).Resolve(study, listed, isComplete);
        (study, listed) = AllChannels.Resolve(study, EventResolver.FromManifest(file, listed, problems, notices), notices);
        listed =
        [
            .. listed.OrderBy(one => one.Site, StringComparer.Ordinal)
                .ThenBy(one => one.Entry.Subject, StringComparer.Ordinal)
                .ThenBy(one => one.Entry.File, StringComparer.Ordinal),
        ];
        var inClasses = listed.FindAll(one => one.Entry.Label is not { } label || study.ClassOf(label) >= 0);
        var variants = Enumerable.Range(0, study.Variants).Select(variant => new Variant(
            study.For(variant),
            study.Sweep?.Variants[variant].Channels is { } own ? inClasses.ConvertAll(one => one with { Channels = own })
                : inClasses))
            .ToList();
        variants.ForEach(variant => SignalChecks.Run(file, variant.Study, variant.Recordings, problems));
        notices.InsertRange(0, variants.SelectMany(variant => SignalChecks.Leaks(variant.Recordings)).Distinct());
        notices.AddRange(variants.SelectMany(variant => ChannelPositions.Warnings(study, variant.Recordings)).Distinct());
        notices.AddRange([.. SubjectChecks.Warnings(study, inClasses), .. EventResolver.Overlaps(study, inClasses)]);

        var isLabelled = study.Rows.Labels != LabelSource.Manifest || inClasses.TrueForAll(one => one.Entry.Label is not null);
        var forecast = isComplete && isLabelled && study.KnownClasses.Count is >= 2 and <= StudyLimits.Classes
            && HasColumns(study, inClasses)
            ? Forecast(study, variants)
            : null;
        return problems.Count > 0 ? throw new InputException(problems) : new(
            study,
            [.. listed.Where(one => one is { Entry.Content: not null, Events: not [] }).Select(one => one.Pin(study))],
            [
                .. inClasses.Where(one => one is { Entry.Content: null } or { Events: [] })
                    .Select(gone => new Exclusion(gone.Site, gone.Entry.File, gone.Entry.Fault ?? "It has no events.")),
            ],
            listed.Count - inClasses.Count,
            forecast);
    }

    private bool HasColumns(Study study, List<ListedRecording> listed)
    {
        List<string> known = [.. listed.SelectMany(one => one.ColumnNames).Distinct(), .. study.Events is null ? []
            : (string[])[Column.Occurrence]];
        var before = problems.Count;
        Require("split", study.Split.By, "split by");
        foreach (var column in study.Normalise ?? [])
        {
            Require("normalise", column, "normalise by");
        }

        return problems.Count == before;

        void Require(string key, string? column, string use)
        {
            if (column is not null && listed.Count > 0 && !known.Contains(column))
            {
                problems.Add(
                    new(file.PlaceOf(key), $"The recordings have no column {column} to {use}. {Spelling.Hint(column, known)}"));
            }
        }
    }

    private Forecast? Forecast(Study study, List<Variant> variants)
    {
        var forecasts = variants.ConvertAll(variant => new RowForecast(variant.Study, variant.Recordings));
        if (variants.Zip(forecasts, TooLarge).OfType<Problem>().FirstOrDefault() is { } tooLarge)
        {
            problems.Add(tooLarge);
            return null;
        }

        if (study.Events is not null && variants[0].Recordings.Exists(one => one is { Entry.Content: not null, Events: null }))
        {
            return null;
        }

        SweepRow[][] rows = [.. forecasts.Select(forecast => forecast.Rows())];
        var counts = Array.ConvertAll(rows, CountByClass);
        if (Array.FindIndex(counts, own => own.Contains(0)) is >= 0 and var lacking)
        {
            // With other problems, those are likely the cause.
            if (problems.Count == 0)
            {
                Planner.RequireEveryClass(
                    study, rows[lacking], forecasts[lacking].Excluded,
                    [.. notices.Where(notice => notice.Kind == "events").Select(notice => new Problem("", notice.Message))]);
            }

            return null;
        }

        var (tasks, faults) = TaskPlanner.Plan(
            study, variants[0].Recordings.ConvertAll(one => one.Pin(study)), rows, forecasts.Exists(own => own.HasGuesses));
        problems.AddRange(faults.Select(fault => fault with { Place = file.PlaceOf(fault.Place) }));
        problems.AddRange(faults.Count > 0 && problems.Count == faults.Count ? Planner.Exclusions(forecasts[0].Excluded) : []);
        return new(counts[0], tasks[0], forecasts[0].Excluded);

        int[] CountByClass(SweepRow[] own)
        {
            var byClass = new int[study.KnownClasses.Count];
            Array.ForEach(own, row => byClass[row.Class]++);
            return byClass;
        }
    }

    private Problem? TooLarge(Variant variant, RowForecast forecast) => (
        from choice in variant.Study.Features
        from source in variant.Study.Data.Take(1)
        let width = Study.SetsOf(choice).Sum(set => FeatureSets.Find(set)!.Width(source.Channels.Count, variant.Study.Beats))
        select StudyLimits.TableFault(choice, forecast.CertainRows, width, variant.Study.Variants) is { } fault
            ? new Problem(file.PlaceOf("features"), fault)
            : null).FirstOrDefault(problem => problem is not null);

    private sealed record Variant(Study Study, List<ListedRecording> Recordings);
}

/// <summary>A study that has passed every check that needs no features.</summary>
internal sealed record CheckedStudy(
    Study Study, IReadOnlyList<PinnedRecording> Recordings, IReadOnlyList<Exclusion> Excluded, int Unclassed, Forecast? Forecast);

/// <summary>The most rows that each class can have, the splits of those, and the recordings that are sure to give none.</summary>
internal sealed record Forecast(int[] RowsByClass, IReadOnlyList<SweepTask> Tasks, IReadOnlyList<Exclusion> Excluded);
