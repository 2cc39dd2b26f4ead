using System.Text;
using Biosweep.Learning;
using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Sections;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports;

/// <summary>An experiment as one HTML file, and its figures as files of their own. It reads only the store.</summary>
internal sealed class Report(PageTemplate template, string title, string subtitle, IReadOnlyList<Section> sections)
{
    public static async Task WriteAsync(
        string path, IStore store, FinishedExperiment experiment, CancellationToken cancellation) =>
        (await OfAsync(store, experiment, cancellation)).Save(path);

    public static async Task<string> RenderAsync(IStore store, FinishedExperiment experiment, CancellationToken cancellation) =>
        (await OfAsync(store, experiment, cancellation)).Html();

    public static async Task<Report> OfAsync(IStore store, FinishedExperiment experiment, CancellationToken cancellation)
    {
        var workers = Workers.AllCores(cancellation);
        var template = Task.Run(() => new PageTemplate(), cancellation);
        var aggregating = Task.Run(() => Aggregator.Aggregate(experiment), cancellation);
        if (experiment.Plan.Rows.AreMany)
        {
            await aggregating;
            experiment.Plan.Rows.ReleaseWorkingMemory();
        }

        // Features and examples are those of the best trial's signal.
        var best = experiment.Plan.Others is null ? null : (await aggregating).Tasks[0].Best?.Trial ?? experiment.Plan.Trials[0];
        var shown = experiment.For(best?.Variant ?? 0);
        var tables = await ResultLoader.OpenTablesAsync(store, shown, cancellation);
        var described = MeasuredSets.Of(shown);
        var survey = FeatureSurvey.Of(described, tables, workers);
        var examples = experiment.Submission.Study.ReadsSignals
            ? await ClassExamples.LoadAsync(store, shown.Submission, described.Plan, survey, cancellation)
            : new([], []);
        var events = await EventExample.LoadAsync(store, shown, cancellation);
        var results = await aggregating;

        Func<Section>[] parts =
        [
            () => ResultSection.Of(results),
            () => ParticipantsSection.Of(results),
            () => ClassesSection.Of(results),
            () => CalibrationSection.Of(results),
            () => ChanceSection.Of(results),
            () => SubjectsSection.Of(results),
            () => RecordsSection.Of(results),
            () => SitesSection.Of(results),
            () => GroupsSection.Of(results),
            () => ChoicesSection.Of(results),
            () => TrialsSection.Of(results),
            () => PairsSection.Of(results),
            () => OfSignal(FeaturesSection.Of(described, survey), best),
            () => OfSignal(
                ExamplesSection.Of(shown, examples, events, TemplateFit.Of(results with { Experiment = shown }, tables, workers)),
                best),
            () => MethodsSection.Of(results),
            () => ChecklistSection.Of(results),
        ];
        var sections = new Section[parts.Length];
        workers.For(parts.Length, i => sections[i] = parts[i]());
        return new(
            await template,
            experiment.Submission.Study.Name,
            ResultSection.Subtitle(results),
            Array.FindAll(sections, section => section.Blocks.Count > 0));
    }

    public string Html() => template.Render(title, subtitle, sections);

    public void Save(string path) => OutputFile.Write(path, "report", Encoding.UTF8.GetBytes(Html()));

    public List<NamedFile> FigureFiles() =>
        Page.FigureFiles.Of([.. sections.SelectMany(section => section.Blocks).OfType<Figure>()]);

    /// <summary>Says which of several ways of preparing the signal a section describes.</summary>
    private static Section OfSignal(Section section, Trial? best) => best is null || section.Blocks is [] ? section : section with
    {
        Blocks =
        [
            Paragraph.Note($"The signal here is that of the best trial: {TrialSettings.SignalText(best)}."),
            .. section.Blocks,
        ],
    };
}
