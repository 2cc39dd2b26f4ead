using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results.Warnings;

namespace Biosweep.Studies.Results;

/// <summary>Derives every figure from the stored predictions. Its only randomness comes from the study's seed.</summary>
internal static class Aggregator
{
    /// <summary>The place of resampling among the uses of the seed; splits and trees count theirs up from 0.</summary>
    private const int ResamplingPlace = -1;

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
        return new(experiment, cohort.SizeOf(plan.Rows.Length, row => plan.Rows[row].Recording), tasks, warnings);
    }

    private static TaskResults Aggregate(FinishedExperiment experiment, int index, Cohort cohort, Workers workers)
    {
        var (study, plan, outcomes) = (experiment.Submission.Study, experiment.Plan, experiment.Outcomes[index]);
        var task = plan.Tasks[index];
        TestedRows[] byVariant =
            [.. plan.Variants.Select((_, own) => new TestedRows(plan, index, [.. task.Splits.Select(_ => own)], cohort))];
        var (trials, predictions) = (new TrialResults[plan.Trials.Count], new ScoredRows[plan.Trials.Count]);
        workers.For(trials.Length, trial =>
        {
            var split = Array.FindIndex(outcomes[trial], outcome => outcome.Failure is not null || outcome.Scores is null);
            if (split >= 0)
            {
                var reason = outcomes[trial][split].Failure ?? "It gave no scores.";
                trials[trial] = new(trial + 1, plan.Trials[trial], null, $"{task.Splits[split].Name}: {reason}");
                return;
            }

            var own = byVariant[plan.Trials[trial].Variant];
            predictions[trial] = own.Pool(outcomes[trial]);
            trials[trial] = new(trial + 1, plan.Trials[trial], own.BySite(predictions[trial], Score.Of), null)
            {
                Importance = Importance(plan.For(plan.Trials[trial].Variant), plan.Trials[trial], outcomes[trial]),
            };
        });

        string[] classes = [.. task.Classes.Select(label => plan.Classes[label])];
        var ranking = Rank(trials);
        if (ranking.Length == 0)
        {
            return new(classes, byVariant[0], trials, ranking, null);
        }

        var seed = Rng.SeedFor(unchecked((ulong)study.Seed), ResamplingPlace);
        var ties = PairedComparison.Ties(Array.ConvertAll(ranking, trial => predictions[trial.Number - 1]), 0, seed, workers);
        for (var place = 0; place < ranking.Length; place++)
        {
            trials[ranking[place].Number - 1] = ranking[place] = ranking[place] with { TiesWithBest = ties[place] };
        }

        var (choices, chosen) = (new SplitChoice[task.Splits.Count], new SplitOutcome[task.Splits.Count]);
        for (var split = 0; split < choices.Length; split++)
        {
            var trial = study.Nested ? Choose(trials, outcomes, split) : ranking[0];
            chosen[split] = outcomes[trial.Number - 1][split];
            choices[split] = new(task.Splits[split].Name, trial, chosen[split].Merit);
        }

        var tested = byVariant is [var only] ? only
            : new(plan, index, [.. choices.Select(choice => choice.Trial.Trial.Variant)], cohort);
        var rows = tested.Pool(chosen);
        var vote = cohort.RecordingsHaveOneClass && !study.ScoresDetection && SubjectVote.Of(rows) is { } votes
            ? WithIntervals(votes)
            : null;
        var bySubject = SubjectScores.Of(rows, cohort);
        var headline = new Headline(study.Nested, choices, rows, tested.BySite(rows, WithIntervals), vote)
        {
            BySubject = bySubject,
            ByRecord = RecordScores.Of(study, rows, tested, cohort),
            Dominant = bySubject is null || study.Rows.Labels == LabelSource.Manifest ? [] : DominantSubject.Find(bySubject),
        };
        return new(classes, tested, trials, ranking, headline);

        Score WithIntervals(ScoredRows scored) => Score.WithIntervals(scored, seed, workers);
    }

    // Looks at merits alone, which come from training rows. A lone trial needs none.
    private static TrialResults Choose(TrialResults[] trials, SplitOutcome[][] outcomes, int split)
    {
        var merits = trials.Select((trial, i) => trial.Failure is null ? outcomes[i][split].Merit ?? 0 : default(double?));
        return trials[Selection.Choose([.. merits])];
    }

    private static TrialResults[] Rank(TrialResults[] trials)
    {
        return
        [
            .. trials.Where(trial => trial.Failure is null)
                .OrderByDescending(trial =>
                    Math.Round((trial.Scores!.Pooled.Confusion.BalancedAccuracy ?? 0) / Selection.Rounding)),
        ];
    }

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
