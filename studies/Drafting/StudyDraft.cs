using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Drafting;

/// <summary>Writes a proposal out as a commented study file.</summary>
internal static class StudyDraft
{
    private const string Beats = """
          band: [0.5, 40]   # Hz
          resample: 256     # Hz

        # Each annotated heartbeat is a row: so many samples around it, and at most per_class of a class from one recording.
        beats: { before: 64, after: 64, per_class: 100 }
        """;

    private const string Nested = """
        # The headline comes from choosing a trial on each split's training subjects alone.
        select: nested
        """;

    private const string NotNested = """
        # There are too few subjects for 'nested', so the headline is the best trial's own score, which is optimistic.
        select: none
        """;

    private static readonly int[] Neighbours = [1, 3, 6];

    /// <summary>
    /// <paramref name="sourceKey"/> is <c>recordings</c> or <c>dataset</c>, and <paramref name="source"/> its value.
    /// </summary>
    public static string Text(string name, string sourceKey, string source, Proposal proposal) => $$"""
        # yaml-language-server: $schema={{StudySchema.FileName}}
        # A biosweep study. `biosweep run --dry-run FILE` checks it, and `biosweep run FILE` runs it.
        name: {{Scalar(name)}}

        # Any number of sources: a manifest (recordings) relative to this file, or an uploaded dataset.
        data:
          - {{sourceKey}}: {{Scalar(source)}}
            # where: { COLUMN: [VALUE, VALUE] }   # keeps only these recordings

        signal:
          channels: [1]   # names, or numbers from 1{{Channels(proposal)}}
        {{(proposal.HasBeats ? Beats : Windows(proposal))}}

        # The alternatives to try; + joins sets. There are {{Sets(proposal)}}.
        features: {{(proposal.HasBeats ? "[rhythm+contrast, shape]" : "[sodp25, entropy4, classic]")}}

        {{Classes(proposal)}}
        # pairwise: true   # adds a task for each pair of classes

        {{Split(proposal)}}

        # Every combination of the listed values is tried with every choice of features.
        # The models are {{string.Join(", ", ModelCatalogue.All.Select(model => model.Name))}}.
        models:
          - forest: { trees: 100, weights: [none, balanced] }
          - knn: { k: [{{string.Join(", ", Neighbours.Where(k => k == 1 || k < proposal.FewestRows))}}] }

        {{(proposal.Nested ? Nested : NotNested)}}
        seed: 1

        """.ReplaceLineEndings("\n");

    private static string Windows(Proposal proposal) => $"""
          band: [10, 500]   # Hz, or none
          # notch: 50   # the mains frequency, in Hz
          {Resample(proposal.Rates)}
          # duration: 5   # seconds to keep, so that a recording's length cannot give its class away
          # window: 1   # seconds; gives a row for each window, not one for each recording

        # For heartbeats, remove 'band' above, choose beat features below, and add:
        # beats: {"{}"}
        """;

    private static string Resample(IReadOnlyList<double> rates) => rates.Count > 1
        ? $"resample: {Number(rates[0])}   # Hz; features depend on the rate, "
            + $"and the recordings have {Some(rates.Select(Number))}"
        : "# resample: 1000   # Hz; needed where recordings differ in rate"
            + (rates is [var rate] ? $"; these have {Number(rate)}" : "");

    private static string Channels(Proposal proposal) =>
        proposal.Channels.Count == 0
            ? ""
            : $"; the first recording has {Some(proposal.Channels.Select((name, i) => $"{i + 1} ({name ?? "unnamed"})"))}";

    private static string Sets(Proposal proposal) => string.Join(", ", FeatureSets.Names(proposal.HasBeats));

    private static string Classes(Proposal proposal) => proposal switch
    {
        { Classes.Count: 0 } => "# By default every label is a class. A list keeps some, and a map joins labels into classes.\n"
            + "# classes: [healthy, pain]",
        { HasBeats: true } => "# Each class and its beat symbols. Other beats are dropped.\nclasses:"
            + string.Concat(proposal.Classes.Select(one => $"\n  {Scalar(one.Name)}: {List(one.Labels)}")),
        _ => "# The labels to tell apart. A map joins labels into classes.\n"
            + $"classes: {List(proposal.Classes.Select(one => one.Name))}",
    };

    private static string Split(Proposal proposal) => proposal.Split.Folds is { } folds
        ? "# Each subject is tested once, by models that never saw them. { by: COLUMN } leaves out its values in turn."
            + $"\nsplit: {{ by: subject, folds: {folds} }}"
        : $"# Each site ({Some(proposal.Sites)}) is tested by models trained on the others."
            + "\n# { by: subject, folds: 5 } mixes the sites, and still keeps each person on one side."
            + "\nsplit: { by: site }";

    private static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The first few of users' texts, fit to stand in a comment.</summary>
    private static string Some(IEnumerable<string> texts) =>
        Spelling.Printable(Spelling.Tidy(string.Join(", ", texts.Take(9).Select((text, i) => i < 8 ? text : "..."))));

    private static string List(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Scalar))}]";

    /// <summary>Users' text, in quotes unless every YAML tool takes it for the same text without them.</summary>
    private static string Scalar(string text) =>
        text.Length > 0 && char.IsLetter(text[0]) && text.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' or '/')
        && text.ToLowerInvariant() is not ("true" or "false" or "yes" or "no" or "on" or "off" or "null")
            ? text
            : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
