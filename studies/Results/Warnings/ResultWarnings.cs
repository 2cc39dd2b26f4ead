using Biosweep.Signals.Features;
using Biosweep.Studies.Planning;
using static Biosweep.Wording;

namespace Biosweep.Studies.Results.Warnings;

/// <summary>Looks for reasons to doubt an experiment's figures. Each warning says what was found and what to do.</summary>
internal static class ResultWarnings
{
    /// <summary>A class tested on fewer subjects than this is small in any study.</summary>
    private const int FewSubjects = 6;

    /// <summary>
    /// A class tested on fewer is small if another is twice its size; within recordings, so few rows are always small.
    /// </summary>
    private const int FewBesideOthers = 10;

    public static List<Notice> Of(FinishedExperiment experiment, Cohort cohort) =>
    [
        .. experiment.Submission.Notices.Where(notice => notice.Kind == "leak"),
        .. experiment.Plan.Own?.Warnings.Where(notice => notice.Kind == "leak") ?? [],
        .. Leaks(experiment, cohort),
        .. CopyWarnings.Of(experiment.Plan, cohort),
        .. Confounds.Find(experiment, cohort),
        .. Duplicates(experiment.Plan, cohort),
        .. SmallClasses(experiment, cohort),
        .. RowWarnings.Of(experiment, cohort),
        .. experiment.Plan.Own?.Warnings.Where(notice => notice.Kind != "leak") ?? [],
        .. MixedUnits(experiment.Submission.Study, cohort),
        .. Flaws(cohort).Where(flaw => flaw.Kind != "leak" || experiment.Submission.Notices.All(known => known.Kind != "leak")),
        .. experiment.Submission.Notices.Where(notice => notice.Kind != "leak"),
    ];

    private static IEnumerable<Notice> Leaks(FinishedExperiment experiment, Cohort cohort)
    {
        if (experiment.Submission.Study.Split is not { SharedSubjects: true, Within: null, Per: null })
        {
            yield break;
        }

        var (plan, isShared) = (experiment.Plan, new bool[cohort.Subjects.Count]);
        foreach (var split in plan.Tasks.SelectMany(task => task.Splits))
        {
            var trains = new bool[isShared.Length];
            Array.ForEach(split.Train.ToArray(), row => trains[SubjectOf(row)] = true);
            Array.ForEach(split.Test.ToArray(), row => isShared[SubjectOf(row)] |= trains[SubjectOf(row)]);
        }

        if (cohort.Subjects.Where((_, subject) => isShared[subject]).ToList() is { Count: > 0 } shared)
        {
            yield return new("leak", $"Models were trained and tested on the same {Count(shared.Count, "subject")} "
                + $"({Few(shared)}), so every figure overstates how they would do on new people. "
                + "Remove `shared_subjects` and split by subject.");
        }

        int SubjectOf(int row) => cohort.SubjectOf[plan.Rows[row].Recording];
    }

    private static IEnumerable<Notice> Duplicates(SweepPlan plan, Cohort cohort)
    {
        var names = plan.Excluded.Where(entry => entry.Duplicate).Select(entry => cohort.NameOf(entry.Site, entry.File)).ToList();
        if (names.Count > 0)
        {
            yield return new("duplicate", $"Left out {Count(names.Count, "recording")} with the same samples as an earlier one "
                + $"({Few(names)}). Find out which subject and class the signal really belongs to, and correct the manifest.");
        }
    }

    // A class's figures rest on what was tested, which a split with `test` can make far less than the class.
    private static IEnumerable<Notice> SmallClasses(FinishedExperiment experiment, Cohort cohort)
    {
        var (plan, within) = (experiment.Plan, experiment.Submission.Study.PatientSpecific);
        var (counts, met) = (new int[plan.Classes.Count], new bool[plan.Classes.Count * cohort.Subjects.Count]);
        foreach (var split in plan.Tasks[0].Splits)
        {
            foreach (var index in split.Test.ToArray())
            {
                if (plan.Rows[index] is { IsExtra: false } row)
                {
                    var cell = cohort.SubjectOf[row.Recording] * counts.Length + row.Class;
                    counts[row.Class] += within || !met[cell] ? 1 : 0;
                    met[cell] = true;
                }
            }
        }

        var (noun, largest) = (within ? "row" : "subject", counts.Max());
        var small = plan.Classes.Select((name, label) => IsSmall(counts[label]) ? $"{name} ({Count(counts[label], noun)})" : null)
            .OfType<string>().ToList();
        if (small.Count > 0)
        {
            yield return new("small-class", $"Too few {noun}s were tested in {Few(small, 8)} for a class's sensitivity, or any "
                + $"interval that rests on it, to be trusted. Test more {noun}s, or merge classes.");
        }

        bool IsSmall(int count) => count < FewSubjects || count < FewBesideOthers && (within || 2 * count <= largest);
    }

    private static IEnumerable<Notice> MixedUnits(Study study, Cohort cohort)
    {
        var scaled = study.Sets.SelectMany(set => FeatureSets.Find(set)!.UnitDependent).Distinct().ToList();
        var channels = cohort.Used.Count == 0 ? 0 : cohort.Used.Min(recording => recording.Facts.Units.Count);
        for (var channel = 0; channel < channels; channel++)
        {
            var units = cohort.Used.GroupBy(recording => recording.Facts.Units[channel] ?? "an unknown unit").ToList();
            if (units.Count > 1)
            {
                var parts = units.Select(unit => $"{unit.Count()} in {unit.Key} (such as {cohort.NameOf(unit.First())})");
                yield return new("unit", $"The recordings mix units: {Few(parts)}. Features that depend on amplitude "
                    + $"({(scaled.Count > 0 ? Few(scaled) : "this study has none")}) cannot be compared between them. "
                    + "Export every file with its unit, or use other sets.");
                yield break;
            }
        }
    }

    // One line for each kind of flaw. The JSON lists them all, under "quality".
    private static IEnumerable<Notice> Flaws(Cohort cohort)
    {
        var kinds = cohort.Used.SelectMany(recording => recording.Facts.Quality).Select(flaw => flaw.Kind).Distinct();
        foreach (var kind in kinds.Order(StringComparer.Ordinal))
        {
            var flawed = cohort.Used.Where(recording => recording.Facts.Quality.Any(flaw => flaw.Kind == kind)).ToList();
            var (first, message) = (cohort.NameOf(flawed[0]), flawed[0].Facts.Quality.First(flaw => flaw.Kind == kind).Message);
            var title = kind switch
            {
                "clipping" => "Clipping",
                "flat" => "Flat stretches",
                "hum" => "Mains hum",
                "missing" => "Missing samples",
                "gaps" => "Unusable parts",
                "label" or "counter" => "A channel that is no signal",
                _ => $"A flaw ({kind})",
            };
            // A dataset of format 1 does not say what its channels are, so this is found only now.
            yield return new(
                kind is "label" or "counter" && 2 * flawed.Count > cohort.Used.Count ? "leak" : "quality", flawed.Count == 1
                ? $"{title} in {first}. {message}"
                : $"{title} in {flawed.Count} of {Count(cohort.Used.Count, "recording")} ({Few(flawed.Select(cohort.NameOf))}). "
                    + $"In the first: {message}");
        }
    }
}
