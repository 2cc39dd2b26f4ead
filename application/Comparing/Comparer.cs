using Biosweep.Learning.Evaluation;
using Biosweep.Studies;
using Biosweep.Studies.Comparing;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Comparing;

/// <summary>Sets finished experiments, or the feature choices of one, side by side. It reads nothing more.</summary>
internal static class Comparer
{
    /// <param name="experiments">One or more.</param>
    /// <param name="task">The number of one of the first's tasks, from 1.</param>
    /// <param name="metricName">What to compare by; null for the first's own metric.</param>
    /// <exception cref="InputException">There is nothing to compare, or the rows cannot be paired.</exception>
    public static Comparison Compare(IReadOnlyList<FinishedExperiment> experiments, int task = 1, string? metricName = null)
    {
        var (first, names) = (experiments[0].Submission, Metric.All.Select(known => known.Name));
        var metric = metricName is null ? first.Study.Metric : Metric.Find(metricName)
            ?? throw new InputException("--metric", $"There is no metric {metricName}. {Spelling.Hint(metricName, names)}");
        if (experiments.CountBy(one => one.Submission.Id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
        {
            throw new InputException("", $"Experiment {twice} is named twice. Name it once to compare its choices of features.");
        }

        if (experiments.Count == 1 && first.Study.Features.Count == 1)
        {
            throw new InputException("", $"Experiment {first.Id} has one choice of features, so there is nothing in it to "
                + "compare. Name another experiment too, or list more choices under 'features'.");
        }

        var results = experiments.Select(Aggregator.Aggregate).ToList();
        var index = results[0].IndexOfTask(task);
        var comparison = results is [var only]
            ? FeatureComparison.Of(only, index, metric)
            : ExperimentComparison.Of(results, index, metric);
        return comparison ?? throw new InputException(
            "", $"A comparison needs two results with a value of {metric.Title}, on two test subjects or more.");
    }
}
