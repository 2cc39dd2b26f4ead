using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results.Warnings;

namespace Biosweep.Studies.Results;

/// <summary>Derives every figure from the stored predictions. Its only randomness comes from the study's seed.</summary>
internal static class Aggregator
{
    public static ExperimentResults Aggregate(FinishedExperiment experiment)
    {
        var (plan, workers) = (experiment.Plan, Workers.AllCores());
        var cohort = new Cohort(experiment.Submission, plan);
        var tasks = new TaskResults[plan.Tasks.Count];
        IReadOnlyList<Notice> warnings = [];
        workers.For(tasks.Length + 1, task =>
        {
            if (task < tasks.Length)
            {
                tasks[task] = Aggregate(experiment, task, cohort, workers);
            }
            else
            {
                warnings = ResultWarnings.Of(experiment, cohort);
            }
        });

        // These rest on the scores, and are less grave only than a leak or a confound.
        var graver = warnings.TakeWhile(warning => warning.Kind is "leak" or "confound").Count();
        warnings = [.. warnings.Take(graver), .. ScoreWarnings.Of(experiment, tasks[0], cohort), .. warnings.Skip(graver)];
        return new(experiment, cohort.SizeOf(plan.Rows.Length, plan.Rows.Kinds.Select(kind => kind.Recording)), tasks, warnings);
    }

    private static TaskResults Aggregate(FinishedExperiment experiment, int index, Cohort cohort, Workers workers)
    {
        var (study, plan, outcomes) = (experiment.Submission.Study, experiment.Plan, experiment.Outcomes[index]);
        var task = plan.Tasks[index];
        TestedRows[] byVariant =
            [.. plan.Variants.Select((_, own) => new TestedRows(plan, index, [.. task.Splits.Select(_ => own)], cohort))];

        // Scores that are not held pass through one array, so their trials take turns.
        var (stored, room) = (experiment.Scores[index], Array.Empty<double>());
        var (overTrials, withinTrial) = stored[0].IsHeld ? (workers, Workers.Serial) : (Workers.Serial, workers);
        var trials = new TrialResults[plan.Trials.Count];
        overTrials.For(trials.Length, trial =>
        {
            var split = Array.FindIndex(outcomes[trial], outcome => outcome.Failure is not null);
            if (split >= 0)
            {
                var reason = outcomes[trial][split].Failure;
                trials[trial] = new(trial + 1, plan.Trials[trial], null, $"{task.Splits[split].Name}: {reason}");
                return;
            }

            var bySite = byVariant[plan.Trials[trial].Variant].BySite(RowsOf(trial), rows => Score.Of(rows, withinTrial));
            trials[trial] = new(trial + 1, plan.Trials[trial], bySite, null)
            {
                Importance = Importance(plan.For(plan.Trials[trial].Variant), plan.Trials[trial], outcomes[trial]),
            };
        });

        string[] classes = [.. task.Classes.Select(label => plan.Classes[label])];
        var ranking = Rank(trials, study.Metric);
        if (ranking.Length == 0)
        {
            return new(classes, study.Metric, byVariant[0], trials, ranking, null);
        }

        var uncertainty = new Uncertainty(study, workers);
        var ties = uncertainty.Ties(ranking.Length, place => RowsOf(ranking[place].Number - 1), overTrials);
        for (var place = 0; place < ranking.Length; place++)
        {
            trials[ranking[place].Number - 1] = ranking[place] = ranking[place] with { TiesWithBest = ties[place] };
        }

        var (choices, tested, rows) = SelectedRows.Among(
            experiment, index, ranking, variants => byVariant is [var only] ? only : new(plan, index, variants, cohort), room);
        var vote = cohort.RecordingsHaveOneClass && !study.ScoresDetection && SubjectVote.Of(rows) is { } votes
            ? uncertainty.WithIntervals(votes)
            : null;
        var bySubject = SubjectScores.Of(rows, tested, cohort);
        var scores = tested.BySite(rows, uncertainty.WithIntervals);
        var headline = new Headline(study.Nested, choices, rows, scores, vote)
        {
            Calibration = study.Calibrate ? Reliability.Of(rows) : null,
            Threshold = ThresholdResult.Of(study, choices, scores.Pooled.Confusion),
            Chance = Chance.Of(experiment, index, scores.Pooled),
            Groups =
                [.. (study.Groups ?? []).Select(column => Subgroups.Of(column, cohort, tested, rows, uncertainty.WithIntervals))],
            BySubject = bySubject,
            ByRecord = RecordScores.Of(study, rows, tested, cohort),
            Dominant = bySubject is null || study.Rows.Labels == LabelSource.Manifest ? [] : DominantSubject.Find(bySubject),
        };
        return new(classes, study.Metric, tested, trials, ranking, headline);

        ScoredRows RowsOf(int trial) => byVariant[plan.Trials[trial].Variant]
            .Scored(TrialScores.Join([.. task.Splits.Select(_ => stored[trial])], ref room), outcomes[trial]);
    }

    private static TrialResults[] Rank(TrialResults[] trials, Metric metric) =>
    [
        .. trials.Where(trial => trial.Failure is null)
            .OrderByDescending(trial => Math.Round((metric.Of(trial.Scores!.Pooled) ?? 0) / Selection.Rounding)),
    ];

    private static FeatureImportance[] Importance(SweepPlan plan, Trial trial, SplitOutcome[] splits)
    {
        if (splits.Length == 0 || Array.Exists(splits, split => split.Importance is null))
        {
            return [];
        }

        // Joined sets may overlap, as sodp and sodp25 do; a feature then has the shares of all its columns.
        var byName = new Dictionary<string, FeatureImportance>();
        var column = 0;
        foreach (var name in Study.SetsOf(trial.Features).SelectMany(set => plan.Tables.First(table => table.Set == set).Columns))
        {
            var share = byName.TryGetValue(name, out var earlier) ? earlier.Share : 0;
            foreach (var split in splits)
            {
                share += split.Importance![column] / splits.Length;
            }

            byName[name] = new(name, share);
            column++;
        }

        return [.. byName.Values.OrderByDescending(one => one.Share).ThenBy(one => one.Feature, StringComparer.Ordinal)];
    }
}
