using Biosweep.Learning.Kernels;
using Biosweep.Studies.Results;

namespace Biosweep.Studies.Comparing;

/// <summary>The test rows of a task's headline by subject, who is named by site and code.</summary>
internal sealed class TestedSubjects
{
    private readonly TaskResults _task;
    private readonly OrderedDictionary<string, int[]> _rows;

    /// <exception cref="InputException">The task has no headline.</exception>
    public TestedSubjects(ExperimentResults results, TaskResults task)
    {
        (Results, _task) = (results, task);
        var rows = task.Headline?.Rows ?? throw new InputException("", $"Every trial of experiment {Id} failed.");
        var names = new Cohort(results.Experiment.Submission, results.Experiment.Plan).Subjects;
        _rows = new(
            from own in Indexes.ByGroup(rows.Subjects).Index()
            where own.Item.Length > 0
            select KeyValuePair.Create(names[own.Index], own.Item));
    }

    public ExperimentResults Results { get; }

    public string Id => Results.Experiment.Submission.Id;

    public RowDefinition Rows => Results.Experiment.Submission.Study.Rows;

    public OrderedDictionary<string, int[]>.KeyCollection Names => _rows.Keys;

    public bool Has(string subject) => _rows.ContainsKey(subject);

    public int CountOf(string subject) => _rows[subject].Length;

    public IEnumerable<string> ClassesOf(string subject) => _rows[subject].Select(row => _task.Tested.Labels[row])
        .Distinct().Select(_task.Classes.ElementAtOrDefault).OfType<string>();

    public HashSet<string> FilesOf(string subject) =>
        [.. _rows[subject].Select(row => Results.Experiment.Submission.Recordings[_task.Tested.Recordings[row]].File)];

    /// <summary>The rows of these subjects, numbered by their place in the list.</summary>
    public Candidate On(IReadOnlyList<string> subjects)
    {
        var numbers = new int[_task.Tested.Rows.Length];
        foreach (var (number, subject) in subjects.Index())
        {
            Array.ForEach(_rows[subject], row => numbers[row] = number);
        }

        var rows = _task.Headline!.Rows with { Subjects = numbers };
        int[] kept = [.. subjects.SelectMany(subject => _rows[subject]).Order()];
        return new(Id, Results.Experiment, rows.TakeRows(kept), _task.Ranking.Count);
    }
}
