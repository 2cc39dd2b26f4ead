using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Learning.Steps;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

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
    private readonly string? _subject;

    /// <param name="store">Where the tables lie.</param>
    /// <param name="results">The experiment's results.</param>
    /// <param name="task">The task's number, from 1.</param>
    /// <param name="subject">The code of the one subject to fit on, or null for all.</param>
    public Exporter(IStore store, ExperimentResults results, int task, string? subject = null)
    {
        (_store, _experiment, _task) = (store, results.Experiment, results.IndexOfTask(task));
        _results = results.Tasks[_task];
        _context = new ExperimentStore(store).ContextOf(_experiment.Submission, _experiment.Plan);
        _classes = _experiment.Plan.Tasks[_task].Classes;
        _subject = subject is null ? null : Subject(subject);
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
        var options = _context.OptionsOf(_task, _experiment.Plan.Tasks[_task].Splits.Count, Workers.AllCores(cancellation));
        var trial = number is { } given ? Given(given) : await SelectAsync(options, progress);
        OwnSetRefusal.Check(Study, trial, _results);

        progress.Stage("Fitting on all rows", 0, 0);
        var model = ModelCatalogue.Find(trial.Trial.Model)!;
        var rows = _context.DesignOf(trial.Trial).Roles.Complete(RowsOf(trial.Trial));
        var classifier = model.CheckRows(trial.Trial.Point, rows.Length) is { } fault
            ? throw new InputException("", $"Trial {trial.Number} cannot be fitted on all the rows. {fault}")
            : model.Fit(
                _context.TrainingSetOf(trial.Trial, _classes, rows, await TablesAsync(trial.Trial)), trial.Trial.Point, options);
        classifier = Study.HasScoreSteps ? classifier.With(await StepsAsync(trial, options)) : classifier;
        var training = new TrainingRecordings(_experiment.For(trial.Trial.Variant), rows);
        var card = new ModelCard(
            new(Product.Version, features, model.Version),
            _experiment.Submission.Id,
            _task + 1,
            trial.Number,
            trial.Trial,
            _results.Classes,
            await training.DescribeAsync(_store, trial.Trial.Features, _classes, classifier, cancellation),
            training.Size,
            Estimation.Of(Study, _results, trial, bySelection: number is null, forOneSubject: _subject is not null))
        {
            Calibrated = classifier.Steps.Calibrates,
            Threshold = classifier.Steps.Threshold is { } threshold
                ? new(_results.Classes[threshold.Positive], threshold.Level, Study.Threshold!.Measure, Study.Threshold.Target)
                : null,
        };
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

        var (merits, done) = (new double?[_results.Trials.Count], 0);
        foreach (var alike in _results.Ranking.OrderBy(trial =>
            trial.Number).GroupBy(trial => $"{trial.Trial.Variant} {trial.Trial.Features}"))
        {
            var first = alike.First().Trial;
            var (rows, tables) = (RowsOf(first), await TablesAsync(first));
            var folds = _context.DesignOf(first).InnerFolds(_classes, rows, options.Seed);
            var groups = alike.Where(trial => folds.Count > 0 && folds.All(fold => Fits(trial.Trial, fold.Train.Length)))
                .GroupBy(trial => trial.Trial.Model)
                .SelectMany(byModel => SharingWork([.. byModel]))
                .ToList();
            progress.Stage("Choosing among trials", done, _results.Ranking.Count);
            options.Workers.For(groups.Count, index =>
            {
                var rated = _context.Rate(groups[index], _classes, rows, tables, folds, options);
                for (var i = 0; i < rated.Length; i++)
                {
                    merits[groups[index][i]] = rated[i].Merit;
                }

                progress.Stage("Choosing among trials", Interlocked.Add(ref done, rated.Length), _results.Ranking.Count);
            });
        }

        return Selection.Choose(merits) is >= 0 and var chosen
            ? _results.Trials[chosen]
            : throw new InputException("", "The rows are too few for inner folds to choose a trial. Name one with --trial.");
    }

    private async Task<ScoreSteps> StepsAsync(TrialResults trial, FitOptions options)
    {
        var rows = RowsOf(trial.Trial);
        var folds = _context.DesignOf(trial.Trial).InnerFolds(_classes, rows, options.Seed);
        return folds.Count > 0 && folds.All(fold => Fits(trial.Trial, fold.Train.Length))
            ? _context.Rate([trial.Number - 1], _classes, rows, await TablesAsync(trial.Trial), folds, options)[0].Steps
            : throw new InputException("", "The rows are too few for the inner folds that 'calibrate' and 'threshold' need.");
    }

    private static bool Fits(Trial trial, int rows) => ModelCatalogue.Find(trial.Model)!.CheckRows(trial.Point, rows) is null;

    private static IEnumerable<int[]> SharingWork(TrialResults[] trials) => ModelCatalogue.Find(trials[0].Trial.Model)!
        .Share(Array.ConvertAll(trials, trial => trial.Trial.Point))
        .Select(group => Array.ConvertAll(group, i => trials[i].Number - 1));

    private string Subject(string typed)
    {
        var tested = _results.Tested.UsedRecordings.Select(index => _experiment.Submission.Recordings[index]).ToList();
        return tested.Where(one =>
            Spelling.Fold(typed) is var code && (code == Spelling.Fold(one.Subject) || code == Spelling.Fold(NameOf(one))))
            .Select(NameOf).Distinct().ToList() switch
        {
            _ when Study.Split.Per is null =>
                throw new InputException(
                    "--subject", "This is for a study with `split: { per: subject }`, which measures such a model."),
            [var only] => only,
            [] => throw new InputException(
                "--subject", $"No subject {typed} was tested. {Spelling.Hint(typed, tested.Select(one => one.Subject))}"),
            var several =>
                throw new InputException("--subject", $"Several sites have {typed}. Name one of {Wording.Few(several)}."),
        };
    }

    private static string NameOf(PinnedRecording recording) => $"{recording.Site}/{recording.Subject}";

    private int[] RowsOf(Trial trial)
    {
        var (rows, recordings) = (_experiment.Plan.For(trial.Variant).Rows, _experiment.Submission.Recordings);
        var kept = recordings.Select(recording => _subject is null || NameOf(recording) == _subject).ToList();
        return Array.FindAll(_context.DesignOf(trial).RowsOf(_classes), row => kept[rows[row].Recording]);
    }

    private async Task<ValueTable[]> TablesAsync(Trial trial)
    {
        try
        {
            return await _context.TablesAsync(trial);
        }
        catch (DamagedBlobException damage)
        {
            throw new StudyFailedException($"{damage.Message} `biosweep resume {_experiment.Submission.Id}` makes it again.");
        }
    }
}
