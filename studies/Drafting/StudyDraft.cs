using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Studies.StudyFiles;
using static Biosweep.Studies.Drafting.YamlText;

namespace Biosweep.Studies.Drafting;

/// <summary>Writes a proposal out as a commented study file.</summary>
internal static class StudyDraft
{
    /// <summary>
    /// <paramref name="sourceKey"/> is <c>recordings</c> or <c>dataset</c>, and <paramref name="source"/> its value.
    /// </summary>
    public static string Text(string name, string sourceKey, string source, Proposal proposal)
    {
        IEnumerable<string>[] paragraphs =
        [
            [
                $"# yaml-language-server: $schema={StudySchema.FileName}",
                $"# A biosweep study for {proposal.Method.Description}.",
                "# `biosweep run --dry-run FILE` checks it, and `biosweep run FILE` runs it.",
                $"name: {Scalar(name)}",
            ],
            [
                "# Any number of sources: a manifest (recordings) relative to this file, or an uploaded dataset.",
                "data:",
                $"  - {sourceKey}: {Scalar(source)}",
                "    # where: { COLUMN: [VALUE, VALUE] }   # keeps only these recordings",
            ],
            ["signal:", .. Signal(proposal).Select(line => $"  {line}")],
            Rows(proposal),
            [
                "# The alternatives to try; + joins sets.",
                $"# There are {string.Join(", ", FeatureSets.Names(proposal.Method.Beats is not null))}.",
                $"features: {proposal.Sweep.Features}",
            ],
            [.. ClassAdvice(proposal), .. Classes(proposal), "# pairwise: true   # adds a task for each pair of classes"],
            [.. SplitAdvice(proposal), .. Split(proposal)],
            NewSubjects(proposal),
            [
                "# Every combination of the listed values is tried with every choice of features.",
                $"# The models are {string.Join(", ", ModelCatalogue.All.Select(model => model.Name))}.",
                "models:",
                .. proposal.Sweep.Models.Select(model => $"  - {model}"),
            ],
            [
                proposal.Nested
                    ? "# Of several trials, each split chooses one on its training rows alone. That gives the headline."
                    : "# With too few subjects for 'nested', the headline is the best trial's own score, which is optimistic.",
                $"select: {(proposal.Nested ? "nested" : StudyKeys.None)}",
                "seed: 1",
            ],
        ];
        return string.Join("\n\n", paragraphs.Select(lines => string.Join('\n', lines)).Where(text => text.Length > 0)) + "\n";
    }

    private static IEnumerable<string> Signal(Proposal proposal) =>
    [
        proposal.Channels switch
        {
            null => "channels: [1]   # names, numbers from 1, or all",
            { Others: [], Channels: [_, _, ..] used } =>
                $"channels: all   # those that hold signals: {Some(used.Select(one => $"{one}"))}",
            var (_, used, others, _, _) =>
                $"channels: [{string.Join(", ", used.Select(Channel))}]   # names, numbers from 1, or all"
                + (others.Count > 0 ? $"; the other signals are {Some(others.Select(one => $"{one}"))}" : ""),
        },
        .. proposal.Method.Signal,
        proposal.Channels?.Rates switch
        {
            _ when proposal.Method.Beats is not null => "resample: 256   # Hz",
            [var lowest, _, ..] rates =>
                $"resample: {Number(lowest)}   # Hz; features depend on the rate, and the recordings have "
                    + $"{Some(rates.Select(Number))}",
            var rates => "# resample: 1000   # Hz; needed where recordings differ in rate"
                + (rates is [var rate] ? $"; these have {Number(rate)}" : ""),
        },
    ];

    private static IEnumerable<string> Rows(Proposal proposal) =>
    [
        .. proposal switch
        {
            { Method.Beats: { } beats } =>
                ["# Each annotated heartbeat is a row, and its symbol is its label.", $"beats: {beats}"],
            { Labels.Events: { } events } =>
            [
                "# The labels change in time. Rows are cut inside each event, less 'trim' seconds at either end.",
                $"events: {{ {Source(events)}, trim: {Number(proposal.Method.Trim)} }}",
            ],
            { Channels: null } => ["# For heartbeats, remove 'band' above, choose beat features below, and add:", "# beats: {}"],
            _ => (string[])[],
        },
        .. proposal.OtherLabels.Select(OtherLabels),
    ];

    private static string OtherLabels(Labelling labels)
    {
        var key = labels.Events is { } events ? $"events: {{ {Source(events)} }}"
            : labels.Source == LabelSource.BeatSymbols ? "beats: {}"
            : "those of the manifest";
        return $"# The data also has the labels {Some(labels.Classes.Select(one => one.Name))}: {key}";
    }

    private static string Source(EventRule events) =>
        events.Channel is { } channel ? $"channel: {Channel(channel)}" : $"from: {events.From.ToString().ToLowerInvariant()}";

    private static string[] ClassAdvice(Proposal proposal) => proposal switch
    {
        { Classes.Count: 0 } => ["# By default every label is a class. A list keeps some, and a map joins labels into classes."],
        { Method.Beats: not null } => ["# Each class and its beat symbols. Other beats are dropped."],
        { Method.PerSubject: true, Labels.Events: not null } =>
        [
            "# The labels to tell apart. A map, such as { fist: [1], open: [2, 3] }, names and joins them.",
            proposal.Labels.Pause is { } pause
                ? $"# {Scalar(pause)} seems to mark the pauses. If they are unmarked time, remove it here to leave them out."
                : "# To leave out a class of unmarked pauses, remove its label here.",
        ],
        _ => ["# The labels to tell apart. A map joins labels into classes."],
    };

    private static string[] Classes(Proposal proposal) => proposal switch
    {
        { Classes.Count: 0 } => ["# classes: [healthy, pain]"],
        { Method.Beats: not null } =>
            ["classes:", .. proposal.Classes.Select(one => $"  {Scalar(one.Name)}: {List(one.Labels)}")],
        _ => [$"classes: {List(proposal.Classes.Select(one => one.Name))}"],
    };

    private static string[] SplitAdvice(Proposal proposal) => proposal.Split switch
    {
        { Per: not null, By: var by } =>
            [$"# A model for each subject, tested on each {Some([by!])} in turn. It says nothing of new people."],
        { Within: not null } =>
            ["# A recording's first beats of each class train, and the next test. It says nothing of new people."],
        { By: Column.Site } =>
        [
            "# Each site is tested by models trained on the others.",
            "# { by: subject, folds: 5 } mixes the sites, and still keeps each person on one side.",
        ],
        _ => ["# Each subject is tested once, by models that never saw them. { by: COLUMN } leaves out its values in turn."],
    };

    private static IEnumerable<string> Split(Proposal proposal)
    {
        var rule = proposal.Split;
        yield return rule.Within is { } within ? $"split: {{ within: recording, train: {within.Train}, test: {within.Test} }}"
            : $"split: {{ {(rule.Per is null ? "" : $"per: {rule.Per}, ")}by: {Scalar(rule.By!)}"
                + $"{(rule.Folds is { } folds ? $", folds: {folds}" : "")} }}";
        if (proposal.Normalise)
        {
            yield return "normalise: [subject]   # scales features within each person, by their rows but not their labels";
        }
    }

    private static IEnumerable<string> NewSubjects(Proposal proposal) => proposal.NewSubjects is not { } other ? [] :
    [
        "# For new wearers, whom the model has never seen, write this instead:",
        .. Split(other).Select(line => $"# {line}"),
        .. Classes(other).Except(Classes(proposal)).Select(line => $"# {line}"),
        .. other.Sweep == proposal.Sweep || proposal.Sweep.IsSingle ? [] : (string[])[$"# features: {other.Sweep.Features}"],
    ];
}
