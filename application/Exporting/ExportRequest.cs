using Biosweep.Application.Experiments;
using Biosweep.Studies.Results;

namespace Biosweep.Application.Exporting;

/// <summary>Which model of an experiment to export.</summary>
/// <param name="Task">The task, from 1. By default that of all the classes.</param>
/// <param name="Trial">The trial, from 1. By default the one that selection picks.</param>
/// <param name="Subject">The code of the one subject to fit on. By default all are used.</param>
internal sealed record ExportRequest(int? Task = null, int? Trial = null, string? Subject = null)
{
    /// <summary>Fits the model, and warns of what its user has to know.</summary>
    public async Task<ExportedModel> RunAsync(
        ExperimentClient experiment, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var results = Aggregator.Aggregate(await experiment.LoadAsync(cancellation));
        var exporter = new Exporter(experiment.Backend.Store, results, Task ?? 1, Subject);
        var model = await exporter.ExportAsync(Trial, progress, cancellation);
        if (results.Warnings.Count > 0)
        {
            var kinds = string.Join(", ", results.Warnings.Select(warning => warning.Kind).Distinct());
            progress.Warn($"The experiment's warnings ({kinds}) hold for this model too. "
                + $"`biosweep results {experiment.Id}{experiment.Backend.Flags}` shows them.");
        }

        if (model.Classifier.Model.Disclosure is { } disclosure)
        {
            progress.Warn(disclosure);
        }

        return model;
    }
}
