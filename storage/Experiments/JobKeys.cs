using System.Text;
using Biosweep.Learning.Evaluation;
using Biosweep.Storage.Formats;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Storage.Experiments;

/// <summary>
/// Keys each job by a hash of all its inputs and of nothing else. So work may run twice but counts once, and a study that gains
/// a model finds its other jobs done.
/// </summary>
internal static class JobKeys
{
    public static IReadOnlyList<FitJob> Assign(Submission submission, SweepPlan plan)
    {
        SweepDesign[] designs =
            [.. plan.Variants.Select(own => new SweepDesign(submission.Study, submission.Recordings, own.Rows))];
        var isPermutation = plan.Jobs.ToLookup(job => job.Permutation is not null);
        var methods = isPermutation[false].DistinctBy(job => job.Trials[0])
            .ToDictionary(job => job.Trials[0], job => HashMethod(submission.Study, plan, job));
        List<FitJob> fits =
        [
            .. from job in isPermutation[false]
               group job by $"{job.Task} {job.Split} {job.Inner} {plan.Trials[job.Trials[0]].Variant}" into alike
               let variant = plan.Trials[alike.First().Trials[0]].Variant
               let rows = HashRows(submission.Study, designs[variant], plan.For(variant), alike.First())
               from job in alike
               select job with { Key = KeyOf(rows + methods[job.Trials[0]]) },
        ];
        var tasks = isPermutation[true].Select(job => job.Task).Distinct()
            .ToDictionary(task => task, task => HashTask(submission.Study, designs, plan, task, fits));
        return [.. fits, .. isPermutation[true].Select(job => job with { Key = KeyOf($"{tasks[job.Task]} {job.Permutation}") })];
    }

    private static string KeyOf(string inputs) => Keys.Units + Keys.Hash(Encoding.UTF8.GetBytes(inputs));

    // A permutation repeats the task's jobs, and also depends on all that shuffling, splitting and scoring look at.
    private static string HashTask(Study study, SweepDesign[] designs, SweepPlan plan, int task, List<FitJob> fits)
    {
        var (classes, inputs) = (plan.Tasks[task].Classes, new BinaryEnvelopeWriter());
        inputs.WriteList([.. fits.Where(job => job.Task == task).Select(job => job.Key)], inputs.WriteText);
        inputs.WriteText($"{study.Metric.Name} {study.Selects}");
        inputs.WriteJson(study.Split, ExperimentJson.Default.SplitRule);
        foreach (var (design, own) in designs.Zip(plan.Variants))
        {
            var layout = design.LayoutOf(classes, design.RowsOf(classes));
            inputs.WriteArray<int>([.. layout.Labels, .. layout.Recordings]);
            inputs.WriteList(layout.Info, part => inputs.WriteList([part.Subject, part.Group], inputs.WriteText));
            inputs.WriteColumn(own.Rows.Length, row => own.Rows[row].Recording);
            RowOrigins.Write(inputs, own.Rows.Length, row => own.Rows[row].Origin);
        }

        return Keys.Hash(inputs.Seal().Span);
    }

    private static string HashMethod(Study study, SweepPlan plan, FitJob job)
    {
        var (trial, inputs) = (plan.Trials[job.Trials[0]], new BinaryEnvelopeWriter());
        inputs.WriteList(Study.SetsOf(trial.Features), set =>
            inputs.WriteText(plan.For(trial.Variant).Tables.First(table => table.Set == set).Key));
        inputs.WriteText(trial.Model);
        inputs.WriteArray<int>([MethodVersions.Current.Fitting, MethodVersions.Current.Models[trial.Model]]);
        inputs.Write(study.Screen ?? 0);

        // Shared sums are rounded subject by subject, and the test sets say which rows those are.
        var subjects = SubjectScatters.Serve(study, plan, trial) ? plan.For(trial.Variant).Tasks[0].Splits : [];
        inputs.WriteList(subjects, split => inputs.WriteArray<int>(split.Test.Runs));
        inputs.WriteList(job.Trials, i => inputs.WriteJson(plan.Trials[i].Point, ExperimentJson.Default.GridPoint));
        return Keys.Hash(inputs.Seal().Span);
    }

    private static string HashRows(Study study, SweepDesign design, SweepPlan plan, FitJob job)
    {
        var (classes, split) = (plan.Tasks[job.Task].Classes, plan.Tasks[job.Task].Splits[job.Split]);
        var (train, seed) = (split.Train.ToArray(), design.SeedOf(job.Task, job.Split));
        var inputs = new BinaryEnvelopeWriter(4L * (train.Length + split.Train.Runs.Length + split.Test.Runs.Length));
        inputs.Write(seed);
        inputs.Write(job.Inner);
        inputs.WriteList(design.NamesOf(classes), inputs.WriteText);
        inputs.WriteArray<int>(split.Train.Runs);
        inputs.WriteArray<int>(design.LabelsOf(classes, train));
        inputs.WriteList(
            job.Inner ? [.. design.InnerFolds(classes, train, seed).Select(fold => RowSet.Of(fold.Test))]
                : (RowSet[])[split.Test],
            tested => inputs.WriteArray<int>(tested.Runs));
        if (design.Roles.Apply)
        {
            var fitted = design.Roles.Fitted(split);
            inputs.Write(study.Adapt ?? 0);
            inputs.WriteArray<int>([.. RowSet.Of(fitted).Runs, .. design.LabelsOf(classes, fitted)]);
            inputs.WriteArray<int>(RowSet.Of(design.Roles.Complete(split.Test.ToArray())).Runs);
        }

        if (job.Inner ? study.Metric != Metric.BalancedAccuracy : study.HasScoreSteps)
        {
            inputs.WriteText(Sentence.Of($"{study.Metric.Name} {study.Calibrate} {study.Criterion.Threshold?.Positive} "
                + $"{study.Threshold?.Measure} {study.Threshold?.Target:R}"));
        }

        if (!job.Inner && study.HasScoreSteps)
        {
            inputs.WriteText(HashRows(study, design, plan, job with { Inner = true }));
        }

        if (study.Smooth is { } voters)
        {
            inputs.WriteArray<int>([voters, .. design.RecordingsOf(job.Inner ? train : split.Test.ToArray())]);
        }

        return Keys.Hash(inputs.Seal().Span);
    }
}
