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

        // Features and examples are those of the best trial's signal.
        var shown = experiment.Plan.Others is null ? experiment
            : experiment.For((await aggregating).Tasks[0].Best?.Trial.Variant ?? 0);
        var tables = await ResultLoader.LoadTablesAsync(store, shown, cancellation);
        var survey = FeatureSurvey.Of(shown, tables, workers);
        var examples = await ClassExamples.LoadAsync(store, shown.Submission, shown.Plan, survey, cancellation);
        var results = await aggregating;

        Func<Section>[] parts =
        [
            () => ResultSection.Of(results),
            () => ClassesSection.Of(results),
            () => SitesSection.Of(results),
            () => TrialsSection.Of(results),
            () => PairsSection.Of(results),
            () => FeaturesSection.Of(shown, survey),
            () => ExamplesSection.Of(shown, examples, TemplateFit.Of(results with { Experiment = shown }, tables, workers)),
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
