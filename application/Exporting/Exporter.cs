using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Application.Exporting;

/// <summary>
/// Fits one trial of a finished experiment on all the rows of a task, from the stored tables. It needs no silo.
/// </summary>
internal sealed class Exporter
{
    private readonly IStore _store;
    private readonly FinishedExperiment _experiment;
    private readonly FitContext _context;
    private readonly int _task;
    private readonly TaskResults _results;
    private readonly IReadOnlyList<int> _classes;
    private readonly int[] _rows;

    /// <param name="store">Where the tables lie.</param>
    /// <param name="results">The experiment's results.</param>
    /// <param name="task">The task's number, from 1.</param>
    public Exporter(IStore store, ExperimentResults results, int task)
    {
        if (task < 1 || task > results.Tasks.Count)
        {
            var tasks = results.Tasks.Select((known, i) => $"{i + 1} ({string.Join(" / ", known.Classes)})");
            throw new InputException("--task", $"There is no task {task}. Choose from {string.Join(", ", tasks)}.");
        }

        (_store, _experiment, _task, _results) = (store, results.Experiment, task - 1, results.Tasks[task - 1]);
        _context = new ExperimentStore(store).ContextOf(_experiment.Submission, _experiment.Plan);
        _classes = _experiment.Plan.Tasks[_task].Classes;
        _rows = _context.Design.RowsOf(_classes);
    }

    private Study Study => _experiment.Submission.Study;

    /// <param name="number">The trial's number from 1, or null for the one that selection picks.</param>
    /// <param name="progress">Shows the fitting.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<ExportedModel> ExportAsync(int? number, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var features = (_experiment.Versions?.Methods ?? MethodVersions.FirstRelease).Features;
        if (features != MethodVersions.Current.Features)
        {
            throw new InputException("",
                $"The experiment's features are of method version {features}, and this biosweep computes "
                + $"version {MethodVersions.Current.Features}, so it could not predict with the model. Run the study again, "
                + $"or export with biosweep {_experiment.Versions?.Biosweep ?? _experiment.Submission.Version}.");
        }

        // The fit on all rows takes the seed of one more split.
        var seed = _context.Design.SeedOf(_task, _experiment.Plan.Tasks[_task].Splits.Count);
        var options = new FitOptions { Seed = seed, Screen = Study.Screen, Workers = Workers.AllCores(cancellation) };
        var trial = number is { } given ? Given(given) : await SelectAsync(options, progress);

        progress.Stage("Fitting on all rows", 0, 0);
        var model = ModelCatalogue.Find(trial.Trial.Model)!;
        var classifier = model.Fit(await TrainingSetAsync(trial.Trial.Features), trial.Trial.Point, options);
        var training = new TrainingRecordings(_experiment, _rows);
        var card = new ModelCard(
            new(Product.Version, features, model.Version),
            _experiment.Submission.Id,
            _task + 1,
            trial.Number,
            trial.Trial,
            _results.Classes,
            await training.DescribeAsync(_store, trial.Trial.Features, classifier, cancellation),
            training.Size,
            EstimateOf(trial, bySelection: number is null));
        return new(card, classifier);
    }

    private TrialResults Given(int number) =>
        number < 1 || number > _results.Trials.Count
            ? throw new InputException(
                "--trial", $"There is no trial {number}. The trials are numbered 1 to {_results.Trials.Count}.")
            : _results.Trials[number - 1].Failure is { } failure
                ? throw new InputException("--trial", $"Trial {number} failed in the experiment; choose another. {failure}")
                : _results.Trials[number - 1];

    /// <summary>What each outer split did with its training rows, done with all the rows.</summary>
    private async Task<TrialResults> SelectAsync(FitOptions options, IProgress<ProgressUpdate> progress)
    {
        if (_results.Ranking.Count < 2)
        {
            return _results.Best
                ?? throw new StudyFailedException("Every trial of this task failed, so there is none to export.");
        }

        var folds = _context.Design.InnerFolds(_classes, _rows, options.Seed);
        var fewestRows = folds.Count == 0 ? 0 : folds.Min(fold => fold.Train.Length);
        var entrants = _results.Trials.Where(trial => fewestRows > 0 && trial.Failure is null
            && ModelCatalogue.Find(trial.Trial.Model)!.CheckRows(trial.Trial.Point, fewestRows) is null).ToList();
        var (merits, done) = (new double?[_results.Trials.Count], 0);
        foreach (var byFeatures in entrants.GroupBy(trial => trial.Trial.Features))
        {
            var training = await TrainingSetAsync(byFeatures.Key);
            var groups = byFeatures.GroupBy(trial => trial.Trial.Model).SelectMany(byModel => SharingWork([.. byModel])).ToList();
            progress.Stage("Choosing among trials", done, entrants.Count);
            options.Workers.For(groups.Count, index =>
            {
                var group = groups[index];
                var model = ModelCatalogue.Find(group[0].Trial.Model)!;
                var rated = Selection.Merits(
                    model, training, folds, Array.ConvertAll(group, trial => trial.Trial.Point), options);
                for (var i = 0; i < group.Length; i++)
                {
                    merits[group[i].Number - 1] = rated[i];
                }

                progress.Stage("Choosing among trials", Interlocked.Add(ref done, group.Length), entrants.Count);
            });
        }

        return Selection.Choose(merits) is >= 0 and var chosen
            ? _results.Trials[chosen]
            : throw new InputException("", "The rows are too few for inner folds to choose a trial. Name one with --trial.");
    }

    private static IEnumerable<TrialResults[]> SharingWork(TrialResults[] trials) => ModelCatalogue.Find(trials[0].Trial.Model)!
        .Share(Array.ConvertAll(trials, trial => trial.Trial.Point))
        .Select(group => Array.ConvertAll(group, i => trials[i]));

    private async Task<TrainingSet> TrainingSetAsync(string features)
    {
        try
        {
            return _context.TrainingSetOf(_classes, _rows, await _context.TableAsync(features));
        }
        catch (DamagedBlobException damage)
        {
            throw new StudyFailedException($"{damage.Message} `biosweep resume {_experiment.Submission.Id}` makes it again.");
        }
    }

    // The nested result measures selecting and then fitting. It says nothing of a trial that was picked in another way.
    private Estimate EstimateOf(TrialResults trial, bool bySelection)
    {
        var headline = _results.Headline!;
        var kind = !_results.BestIsOptimistic ? Estimate.OnlyTrial
            : bySelection && headline.Nested ? Estimate.Selected
            : Estimate.Optimistic;
        var score = kind == Estimate.Optimistic ? trial.Scores!.Pooled : headline.Scores.Pooled;
        return new(kind, score.Confusion.BalancedAccuracy, score.Intervals?.BalancedAccuracy, Study.Split.Within is not null);
    }
}
