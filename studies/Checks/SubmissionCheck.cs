using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.OwnFeatures;
using Biosweep.Studies.Planning;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Checks;

/// <summary>Sets a study against its recordings, and makes every check that needs no features.</summary>
internal sealed class SubmissionCheck(StudyFile file, List<Problem> problems, List<Notice> notices)
{
    /// <summary>The tables of features that the study uses.</summary>
    public IReadOnlyList<FeatureSheet> Sheets { get; init; } = [];

    /// <summary>The study as it will run, its recordings in order, and its rows as far as they can be told.</summary>
    /// <param name="study">The file's, with the command's options.</param>
    /// <param name="listed">The recordings that its sources name.</param>
    /// <param name="isComplete">Whether every source was found. If not, the checks that need them all would only mislead.</param>
    /// <exception cref="InputException">There are problems, whoever found them.</exception>
    /// <exception cref="StudyFailedException">No usable recording is left of some class.</exception>
    public CheckedStudy Run(Study study, List<ListedRecording> listed, bool isComplete)
    {
        listed = EventResolver.FromFiles(file, SubjectChecks.Respell(listed, study.DividingColumns, notices), problems);
        (study, listed) = new ClassResolver(file, problems, notices).Resolve(study, listed, isComplete);
        (study, listed) = AllChannels.Resolve(study, EventResolver.FromManifest(file, listed, problems, notices), notices);
        listed =
        [
            .. listed.OrderBy(one => one.Site, StringComparer.Ordinal)
                .ThenBy(one => one.Entry.Subject, StringComparer.Ordinal)
                .ThenBy(one => one.Entry.File, StringComparer.Ordinal),
        ];
        var inClasses = listed.FindAll(one => one.Entry.Label is not { } label || study.ClassOf(label) >= 0);
        var readsSignals = study.ReadsSignals;
        var variants = Enumerable.Range(0, readsSignals ? study.Variants : 0).Select(variant => new Variant(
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
            && new ColumnChecks(file, inClasses, problems, notices).Run(study) && readsSignals
            ? Forecast(study, variants)
            : null;
        var pinned = listed.FindAll(IsUsable);
        var tables = isComplete ? Join(study, listed, pinned) : [];
        return problems.Count > 0 ? throw new InputException(problems) : new(
            study,
            pinned.ConvertAll(one => one.Pin(study)),
            tables,
            [
                .. inClasses.Where(one => !IsUsable(one))
                    .Select(gone => new Exclusion(gone.Site, gone.Entry.File, gone.Entry.Fault ?? "It has no events.")),
            ],
            listed.Count - inClasses.Count,
            forecast);

        bool IsUsable(ListedRecording one) => !readsSignals || one is { Entry.Content: not null, Events: not [] };
    }

    private List<OwnTable> Join(Study study, List<ListedRecording> listed, List<ListedRecording> pinned)
    {
        if (!study.ReadsSignals && Sheets.Where(sheet => sheet.Key != RowKey.None).DistinctBy(sheet => sheet.Key).Count() > 1)
        {
            problems.Add(new(file.PlaceOf("tables"), "With no signal to go by, the tables must all tell a file's lines apart "
                + $"in the same way: by {Column.Start}, or by sample."));
        }

        return [.. Sheets.Select(sheet => new TableJoin(sheet, study, problems, notices).Run(listed, pinned))];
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

        SweepRows[] rows = [.. forecasts.Select(forecast => forecast.Rows())];
        var counts = Array.ConvertAll(rows, own => own.CountByClass(study.KnownClasses.Count));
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
        return new(counts[0], tasks[0], forecasts[0].Excluded, forecasts[0].Samples, forecasts[0].WorkingBytes());
    }

    private Problem? TooLarge(Variant variant, RowForecast forecast) => (
        from choice in variant.Study.Features
        from source in variant.Study.Data.Take(1)
        let width = Study.SetsOf(choice).Sum(set => FeatureSets.Find(set)?.Width(source.Channels.Count, variant.Study.Beats) ?? 0)
        select StudyLimits.TableFault(choice, forecast.CertainRows, width, variant.Study.Variants) is { } fault
            ? new Problem(file.PlaceOf("features"), fault)
            : null).FirstOrDefault(problem => problem is not null);

    private sealed record Variant(Study Study, List<ListedRecording> Recordings);
}

/// <summary>A study that has passed every check that needs no features.</summary>
internal sealed record CheckedStudy(
    Study Study, IReadOnlyList<PinnedRecording> Recordings, IReadOnlyList<OwnTable> Tables, IReadOnlyList<Exclusion> Excluded,
    int Unclassed, Forecast? Forecast);

/// <summary>What a study's manifests promise.</summary>
/// <param name="RowsByClass">The most rows that each class can have.</param>
/// <param name="Tasks">The splits of those.</param>
/// <param name="Excluded">The recordings that are sure to give none.</param>
/// <param name="Samples">Those that are used, of all channels and recordings.</param>
/// <param name="WorkingBytes">The memory that the features of the longest recording take.</param>
internal sealed record Forecast(
    int[] RowsByClass, IReadOnlyList<SweepTask> Tasks, IReadOnlyList<Exclusion> Excluded, double Samples, long WorkingBytes);
