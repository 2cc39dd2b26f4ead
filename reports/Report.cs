using System.Text;
using Biosweep.Learning;
using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Sections;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports;

/// <summary>An experiment as one HTML file. It reads only the store, and needs no silo.</summary>
internal static class Report
{
    public static async Task WriteAsync(
        string path, IStore store, FinishedExperiment experiment, CancellationToken cancellation) =>
        OutputFile.Write(path, "report", Encoding.UTF8.GetBytes(await RenderAsync(store, experiment, cancellation)));

    public static async Task<string> RenderAsync(IStore store, FinishedExperiment experiment, CancellationToken cancellation)
    {
        var workers = Workers.AllCores(cancellation);
        var template = Task.Run(() => new PageTemplate(), cancellation);
        var aggregating = Task.Run(() => Aggregator.Aggregate(experiment), cancellation);
        var tables = await ResultLoader.LoadTablesAsync(store, experiment, cancellation);
        var survey = FeatureSurvey.Of(experiment, tables, workers);
        var examples = await ClassExamples.LoadAsync(store, experiment.Submission, experiment.Plan, survey, cancellation);
        var results = await aggregating;

        Func<Section>[] parts =
        [
            () => ResultSection.Of(results),
            () => ClassesSection.Of(results),
            () => SitesSection.Of(results),
            () => TrialsSection.Of(results),
            () => PairsSection.Of(results),
            () => FeaturesSection.Of(experiment, survey),
            () => ExamplesSection.Of(experiment, examples, TemplateFit.Of(results, tables, workers)),
            () => MethodsSection.Of(results),
        ];
        var sections = new Section[parts.Length];
        workers.For(parts.Length, i => sections[i] = parts[i]());
        return (await template).Render(
            experiment.Submission.Study.Name,
            ResultSection.Subtitle(results),
            Array.FindAll(sections, section => section.Blocks.Count > 0));
    }
}
