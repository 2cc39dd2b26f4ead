using Biosweep.Signals.Features;
using Biosweep.Studies.Results;

namespace Biosweep.Application.Viewing;

/// <summary>A test row, and what the headline took it for.</summary>
/// <param name="Recording">An index into the submission's recordings.</param>
/// <param name="Variant">The way of preparing the signal that it comes from.</param>
/// <param name="Origin">Its place in the recording.</param>
/// <param name="Truth">An index into the task's classes, or −1 for a false detection.</param>
/// <param name="Predicted">The same, or −1 for a beat that was missed.</param>
internal readonly record struct ClassifiedRow(int Recording, int Variant, RowOrigin Origin, int Truth, int Predicted)
{
    public bool IsWrong => Truth != Predicted;

    /// <summary>All of a task's, split after split; none if every trial failed.</summary>
    public static IEnumerable<ClassifiedRow> Of(ExperimentResults results, TaskResults task)
    {
        var (plans, tested) = (results.Experiment.Plan.Variants.ToList(), task.Tested);
        return task.Headline is not { } headline ? []
            : from i in Enumerable.Range(0, tested.Rows.Length)
              let variant = headline.Choices[tested.Splits[i]].Trial.Trial.Variant
              select new ClassifiedRow(
                  tested.Recordings[i], variant, plans[variant].Rows[tested.Rows[i]].Origin, tested.Labels[i],
                  headline.Rows.Predicted(i));
    }

    /// <summary>Each subject's test rows, and how many of them were wrong.</summary>
    public static List<SubjectErrors> BySubject(ExperimentResults results, TaskResults task)
    {
        var recordings = results.Experiment.Submission.Recordings;
        return
        [
            .. Of(results, task)
                .GroupBy(row => (recordings[row.Recording].Site, recordings[row.Recording].Subject))
                .Select(own => new SubjectErrors(
                    own.Key.Site, own.Key.Subject, own.First().Recording, own.Count(), own.Count(row => row.IsWrong)))
                .OrderByDescending(subject => (double)subject.Wrong / subject.Rows),
        ];
    }
}

/// <summary><paramref name="Recording"/> is one of the subject's, by which an address can name them without their code.</summary>
internal sealed record SubjectErrors(string Site, string Subject, int Recording, int Rows, int Wrong);
