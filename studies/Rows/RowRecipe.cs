using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Rows;

/// <summary>The features to compute, and which rows to keep.</summary>
/// <param name="Features">The features.</param>
/// <param name="Symbols">Each class's beat symbols or event labels; null where all rows have the recording's class.</param>
/// <param name="PerClass">Of more rows of a class than this, so many are kept, evenly spread.</param>
/// <param name="First">Of those, so many of the first are kept.</param>
internal sealed record RowRecipe(
    FeatureRecipe Features, IReadOnlyList<IReadOnlyList<string>>? Symbols, int? PerClass, int? First)
{
    /// <summary>What a study asks of a recording, or null if its label is in no class.</summary>
    public static RowRecipe? For(Study study, PinnedRecording recording) =>
        !IsWanted(study, recording) ? null : new(
            new(recording.Channels, study.Signal, SetsOf(study), study.Beats)
            {
                Events = EventsOf(study, recording),
                DetectBeats = study.DetectBeats,
            },
            study.Rows.Labels != LabelSource.Manifest ? [.. study.KnownClasses.Select(known => known.Labels)] : null,
            study.BeatsPerClass,
            study.Split.Within is { } within ? within.Train + within.Test : null);

    /// <summary>All that a submission asks for: every recording, for each variant in turn.</summary>
    public static List<RowRequest> Requests(Submission submission)
    {
        var requests = new List<RowRequest>();
        var variants = submission.Study.ReadsSignals ? submission.Study.Variants : 0;
        foreach (var variant in Enumerable.Range(0, variants).Select(submission.For))
        {
            // Most recordings are asked the same as the one before, and one recipe for them all is hashed once.
            var last = default(RowRequest);
            foreach (var recording in variant.Recordings)
            {
                var isAlike = last is { Recipe: not null, Recording.Events: null } && recording.Events is null
                    && IsWanted(variant.Study, recording) && recording.Channels.SequenceEqual(last.Recording.Channels);
                requests.Add(last = new(recording, isAlike ? last!.Recipe : For(variant.Study, recording)));
            }
        }

        return requests;
    }

    /// <summary>Whether its label, if it has one, is in a class.</summary>
    public static bool IsWanted(Study study, PinnedRecording recording) =>
        recording.Label is null || study.ClassOf(recording.Label) >= 0;

    // Where every set is the researcher's own, the cheapest feature is computed for the sake of its rows, and is not used.
    private static IReadOnlyList<string> SetsOf(Study study) =>
        study.Sets is [_, ..] sets ? sets : [study.Beats is null ? "hudgins.mav" : "shape.0"];

    // A stored recording holds no markers: they come with the submission, as a manifest's events do.
    private static EventRule? EventsOf(Study study, PinnedRecording recording) => study.Events is not { } rule ? null : rule with
    {
        From = rule.Channel is null ? EventSource.Manifest : EventSource.Channel,
        Listed = recording.Events,
        Labels = [.. study.KnownClasses.SelectMany(known => known.Labels)],
    };
}

/// <summary>A recording and what to compute of it; nothing, if its label is in no class.</summary>
internal sealed record RowRequest(PinnedRecording Recording, RowRecipe? Recipe);
