using System.Reflection;
using Biosweep.Learning.Models;
using Biosweep.Reports.Page;
using Biosweep.Reports.Sections;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.StudyFiles;
using Biosweep.Tests.Client.Results;

namespace Biosweep.Tests.Client.Reports;

/// <summary>The methods paragraph states every key of a study that can change its result.</summary>
public sealed class MethodsTests : IDisposable
{
    private const string Beats = "features: shape\nbeats: {}";

    /// <summary>These only name things. The paragraph counts the recordings, and Provenance names their source.</summary>
    private static readonly string[] Exempt =
        ["Study.name", "Source.dataset", "Source.recordings", "Source.version", "Source.as_of", "Source.subjects"];

    private static readonly Dictionary<string, string> Usual = new()
    {
        ["data"] = "[{ dataset: a }]",
        ["features"] = "classic",
        ["classes"] = "[healthy, pain]",
        ["models"] = "[{ knn: { k: [1, 3] } }]",
    };

    /// <summary>For each key, lines of a study in which ‹this|that› marks the one change.</summary>
    private static readonly Dictionary<string, string> Changes = new()
    {
        ["Study.data"] = "data: [{ dataset: a }‹|, { dataset: b, channels: [2] }›]",
        ["Study.signal"] = "‹|signal: { band: none }›",
        ["Study.beats"] = "features: ‹classic|shape\nbeats: {}›",
        ["Study.events"] = "‹|events: { from: rhythm }›",
        ["Study.features"] = "features: [classic‹|, hudgins›]",
        ["Study.tables"] = "features: ‹classic|own\ntables: { own: own.csv }›",
        ["Study.groups"] = "groups: [‹sex|age›]",
        ["Study.classes"] = "classes: { healthy: [healthy], pain: [pain‹|, ache›] }",
        ["Study.normalise"] = "normalise: [subject‹|, session›]",
        ["Study.smooth"] = "signal: { window: 1 }\nsmooth: ‹3|5›",
        ["Study.pairwise"] = "pairwise: ‹false|true›",
        ["Study.screen"] = "screen: ‹0.05|0.1›",
        ["Study.split"] = "‹|split: { by: subject }›",
        ["Study.select"] = "select: ‹nested|none›",
        ["Study.metric"] = "metric: ‹auc|macro_f1›",
        ["Study.intervals"] = "intervals: ‹jackknife|percentile›",
        ["Study.calibrate"] = "calibrate: ‹false|true›",
        ["Study.threshold"] = "‹|threshold: { sensitivity: 0.9 }›",
        ["Study.permutations"] = "permutations: ‹100|200›",
        ["Threshold.sensitivity"] = "threshold: { sensitivity: ‹0.8|0.9› }",
        ["Threshold.specificity"] = "threshold: { specificity: ‹0.8|0.9› }",
        ["Threshold.class"] = "threshold: { sensitivity: 0.9, class: ‹healthy|pain› }",
        ["Study.seed"] = "seed: ‹1|2›",
        ["Study.models"] = "models: [{ knn: { k: [1, ‹3|5›] } }]",
        ["Source.site"] = "data: [{ dataset: a, site: ‹north|south› }]",
        ["Source.where"] = "data: [{ dataset: a, where: { sex: [‹f|m›] } }]",
        ["Source.channels"] = "data: [{ dataset: a, channels: [‹1|2›] }]",
        ["Signal.channels"] = "signal: { channels: [[1], [‹2|3›]] }",
        ["Signal.start"] = "signal: { start: ‹1|2› }",
        ["Signal.duration"] = "signal: { duration: ‹1|2› }",
        ["Signal.band"] = "signal: { band: [[10, 400], [‹20|30›, 400]] }",
        ["Signal.notch"] = "signal: { notch: ‹50|60› }",
        ["Signal.harmonics"] = "signal: { notch: 50, harmonics: ‹2|3› }",
        ["Signal.causal"] = "signal: { band: none, notch: 50, causal: ‹false|true› }",
        ["Signal.resample"] = "signal: { resample: [2000, ‹3000|4000›] }",
        ["Signal.window"] = "signal: { window: [1, ‹2|3›] }",
        ["Signal.step"] = "signal: { window: 1, step: ‹0.5|0.25› }",
        ["Beats.before"] = "features: shape\nbeats: { before: ‹32|64› }",
        ["Beats.after"] = "features: shape\nbeats: { after: ‹32|64› }",
        ["Beats.per_class"] = "features: shape\nbeats: { per_class: ‹10|20› }",
        ["Beats.from"] = "features: shape\nbeats: { from: ‹annotations|detected› }",
        ["Beats.adapt"] = "features: shape\nbeats: { adapt: ‹0.5|1› }",
        ["Events.channel"] = "events: { channel: ‹cue|class› }",
        ["Events.from"] = "events: { from: ‹rhythm|annotations› }",
        ["Events.trim"] = "events: { from: rhythm, trim: ‹0.1|0.2› }",
        ["Split.per"] = "split: { ‹|per: subject, ›by: session, shared_subjects: true }",
        ["Split.by"] = "split: { by: ‹session|file›, shared_subjects: true }",
        ["Split.test"] = "split: { per: subject, by: session, test: [‹0|1›] }",
        ["Split.folds"] = "split: { by: subject, folds: ‹2|3› }",
        ["Split.shared_subjects"] = "split: { by: subject, shared_subjects: ‹false|true› }",
        ["Split.within"] = $"{Beats}\nselect: none\nsplit: {{ ‹by: subject|within: recording, train: 2, test: 1› }}",
        ["Split.train"] = $"{Beats}\nselect: none\nsplit: {{ within: recording, train: ‹2|3›, test: 1 }}",
    };

    // The same scores serve every study, so that only what the paragraph says of the study can differ.
    private static readonly ExperimentResults Results = Bench.Of(24, rows: 4)
        .Each((one, i) => one with { Subject = $"p{i / 4}", Columns = new() { ["session"] = $"{i / 2 % 2}" } })
        .Results();

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Keys { get; } =
    [
        .. from section in typeof(StudyKeys).GetProperties(BindingFlags.Public | BindingFlags.Static)
           from key in (IReadOnlyList<Parameter>)section.GetValue(null)!
           let name = $"{section.Name}.{key.Name}"
           where !Exempt.Contains(name)
           select name,
    ];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Keys))]
    public void The_paragraph_changes_with_the_key(string key)
    {
        Assert.True(Changes.TryGetValue(key, out var change), $"State {key} in the methods paragraph, and list a change of it.");
        var parts = change.Split('‹', '|', '›');

        Assert.NotEqual(ParagraphOf(parts[0] + parts[1] + parts[3]), ParagraphOf(parts[0] + parts[2] + parts[3]));
    }

    private string ParagraphOf(string lines)
    {
        var usual = Usual.Where(key => !$"\n{lines}".Contains($"\n{key.Key}:", StringComparison.Ordinal));
        var problems = new List<Problem>();
        var text = string.Concat(usual.Select(key => $"{key.Key}: {key.Value}\n")) + lines;
        var study = StudyReader.Read(_folder.Write("study.yaml", text), problems)!.Study;
        Assert.Empty(problems);

        var (submission, plan) = (Results.Experiment.Submission, Results.Experiment.Plan);
        var experiment = Results.Experiment with
        {
            Submission = submission with { Study = study },
            Plan = plan with { Tasks = TaskPlanner.Plan(study, submission.Recordings, [plan.Rows]).Tasks[0] },
        };
        return MethodsSection.Of(Results with { Experiment = experiment }).Blocks.OfType<Paragraph>().First().Text;
    }
}
