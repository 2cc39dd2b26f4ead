using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models;
using Biosweep.Learning.Steps;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Planning;

/// <summary>One experiment's plan and tables in memory, and the fitting of its jobs. Safe to use from many threads.</summary>
internal sealed class FitContext(Submission submission, SweepPlan plan, Func<int, string, Task<ValueTable>> load)
{
    private readonly Dictionary<string, Task<ValueTable>> _tables = [];
    private readonly SubjectScatters _scatters = new();
    private readonly SweepDesign[] _designs =
        [.. plan.Variants.Select(variant => new SweepDesign(submission.Study, submission.Recordings, variant.Rows))];

    public SweepPlan Plan => plan;

    public FitCost CostOf(FitJob job) => FitCost.Of(submission.Study, plan, job);

    public SweepDesign DesignOf(Trial trial) => _designs[trial.Variant];

    /// <summary>The tables of a trial's sets. Each is opened when first needed, and only once.</summary>
    public Task<ValueTable[]> TablesAsync(Trial trial) => Task.WhenAll(Study.SetsOf(trial.Features).Select(set =>
    {
        var stored = plan.For(trial.Variant).Tables.First(table => table.Set == set);
        lock (_tables)
        {
            return _tables.TryGetValue(stored.Key, out var table) && !table.IsFaulted
                ? table
                : _tables[stored.Key] = Task.Run(() => load(trial.Variant, set));
        }
    }));

    /// <summary>Every trial, with its tables.</summary>
    public Task<TrialGroup[]> GroupsAsync() => Task.WhenAll(JobCutter.Groups(submission.Study)
        .Select(async trials => new TrialGroup(trials, await TablesAsync(plan.Trials[trials[0]]))));

    /// <summary>Opens the tables that a job needs, and gives its work.</summary>
    public async Task<Func<Workers, FitResult>> PrepareAsync(FitJob job)
    {
        if (job.Permutation is not { } permutation)
        {
            var tables = await TablesAsync(plan.Trials[job.Trials[0]]);
            return workers => Fit(job, tables, workers);
        }

        var groups = await GroupsAsync();
        return workers =>
        {
            var shuffled = new FitContext(submission, new LabelShuffle(submission, plan, job.Task).Apply(permutation), load);
            return new([], [new WholeProcedure(submission.Study, shuffled, job.Task, groups, workers).Run()]);
        };
    }

    /// <summary>Fits a job on its trials' tables. Test rows are read only to be scored, and their labels not at all.</summary>
    public FitResult Fit(FitJob job, ValueTable[] tables, Workers workers)
    {
        var trial = plan.Trials[job.Trials[0]];
        var (classes, splits) = plan.For(trial.Variant).Tasks[job.Task];
        var (split, design, options) = (splits[job.Split], DesignOf(trial), OptionsOf(job.Task, job.Split, workers));
        var ratings = (job.Inner || submission.Study.HasScoreSteps) && split.Train.ToArray() is var train
            ? Rate(job.Trials, classes, train, tables, design.InnerFolds(classes, train, options.Seed), options)
            : [];
        return new(job.Inner ? [] : Predict(), Array.ConvertAll(ratings, rating => rating.Merit));

        List<Prediction> Predict()
        {
            var (fitted, test) = (design.Roles.Fitted(split), split.Test.ToArray());
            var predictions = SourceOf(trial, classes, fitted, tables).Sweep(
                ModelCatalogue.Find(trial.Model)!, Indexes.UpTo(fitted.Length), ValueTable.Take(tables, test), GridOf(job.Trials),
                options);
            return
            [
                .. from one in predictions.Index()
                   let steps = ratings.ElementAtOrDefault(one.Index)?.Steps ?? ScoreSteps.None
                   select one.Item with
                   {
                       Scores = steps.ApplyToScores(Finished(trial, one.Item.Scores, test)),
                       Threshold = steps.Threshold,
                   },
            ];
        }
    }

    /// <summary>Rates trials that share work on folds of some training rows.</summary>
    public Rating[] Rate(
        IReadOnlyList<int> trials, IReadOnlyList<int> classes, int[] train, ValueTable[] tables, IReadOnlyList<Split> folds,
        FitOptions options)
    {
        var trial = plan.Trials[trials[0]];
        return Selection.Rate(
            ModelCatalogue.Find(trial.Model)!, SourceOf(trial, classes, train, tables), folds, GridOf(trials), options,
            submission.Study.Criterion, (scores, tested) => Finished(trial, scores, Indexes.Pick(train, tested)));
    }

    public FitOptions OptionsOf(int task, int split, Workers workers) =>
        new()
        {
            Seed = _designs[0].SeedOf(task, split),
            Screen = submission.Study.Screen,
            FillsBlanks = submission.Study.FeatureColumns.Any(),
            Workers = workers,
        };

    public TrainingSet TrainingSetOf(Trial trial, IReadOnlyList<int> classes, int[] rows, ValueTable[] tables) =>
        new(ValueTable.Take(tables, rows), DesignOf(trial).LabelsOf(classes, rows), DesignOf(trial).NamesOf(classes));

    private RowSource SourceOf(Trial trial, IReadOnlyList<int> classes, int[] train, ValueTable[] tables)
    {
        return new(positions => Take(Indexes.Pick(train, positions)))
        {
            AreLarge = (long)sizeof(double) * train.Length * tables.Sum(table => table.Columns) >= ValueTable.LargeBytes,
            Scatter = SubjectScatters.Serve(submission.Study, plan, trial) ? Scatter : null,
            Return = ValueTable.Return,
        };

        TrainingSet Take(int[] rows) => TrainingSetOf(trial, classes, rows, tables);

        ClassScatter Scatter(int[] positions) => _scatters.Of(
            $"{trial.Variant} {trial.Features} {string.Join(' ', classes)}",
            DesignOf(trial).BySubject(Indexes.Pick(train, positions)),
            Take);
    }

    private GridPoint[] GridOf(IReadOnlyList<int> trials) => [.. trials.Select(trial => plan.Trials[trial].Point)];

    private Matrix Finished(Trial trial, Matrix scores, int[] rows) => submission.Study.Smooth is { } voters
        ? Smoothing.Vote(scores, DesignOf(trial).RecordingsOf(rows), voters)
        : DesignOf(trial).Roles.WithoutMissed(scores, rows);
}

/// <summary>
/// What a job gives for each of its trials: test scores, and from inner folds a merit. A permutation's one merit is its headline.
/// </summary>
internal sealed record FitResult(IReadOnlyList<Prediction> Predictions, double[] Merits);
