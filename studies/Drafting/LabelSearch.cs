using System.Text.RegularExpressions;
using Biosweep.Signals;
using Biosweep.Signals.Features.Events;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;

namespace Biosweep.Studies.Drafting;

/// <summary>Finds where the data's labels are.</summary>
internal static partial class LabelSearch
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // Anything briefer is a trigger's pulse, within which no window fits.
    private const double ShortestEvent = 0.1;

    // In seconds: a length that gives the usual windows.
    private const double LengthWithNoRate = 10;

    /// <summary>What a channel's name says that it holds, the likeliest to be classes first.</summary>
    private enum Content
    {
        /// <summary>Ninapro's cues, moved to where the movement really was.</summary>
        AlignedClasses,
        Classes,
        Unknown,
        Triggers,
        Counts,
    }

    /// <summary>Each labelling that has two classes or more, the likeliest first.</summary>
    public static List<Labelling> Run(Survey survey)
    {
        var recordings = survey.Recordings;
        var (manifest, channels) = (OfManifest(recordings), OfChannels(survey));

        // Where each file is of one gesture, its column of classes also tells the gesture from the pauses around it.
        var finer = channels.Where(one => manifest is { Events: null, Parts.Count: > 0, VariesWithinSubjects: true }
            && Named(one.Events!.Channel!) <= Content.Classes && one.Parts.Count > recordings.Count
            && one.Classes.Count >= manifest.Classes.Count);
        Labelling[] all =
        [
            .. finer,
            manifest,
            new(LabelSource.BeatSymbols, null, [
                .. from one in recordings
                   from beats in one.Entry.Content!.Beats
                   select new LabelledPart(one, beats.Symbol, Seconds(one)) { Beats = beats.Count }]),
            OfNotes(recordings, EventSource.Rhythm, EventKind.Rhythm),
            .. channels.Where(one => Named(one.Events!.Channel!) <= Content.Unknown),
            OfNotes(recordings, EventSource.Annotations, EventKind.Marker),
            .. channels.Where(one => Named(one.Events!.Channel!) == Content.Triggers),
        ];
        return [.. all.Distinct().Where(one => one.Classes.Count >= 2)];
    }

    private static Labelling OfManifest(List<ListedRecording> recordings)
    {
        var classes = MissingLabels.Without([.. recordings.Select(one => one.Entry.Label).OfType<string>()]);
        var labelled = recordings.FindAll(one => one.Entry.Label is { } label && classes.Contains(label));
        return labelled.Exists(one => EventResolver.Duration(one) is not null)
            ? new(LabelSource.Events, new(EventSource.Manifest), [
                .. from file in labelled.GroupBy(one => (one.Site, one.Entry.File, one.Entry.Label))
                   from row in file.Index()
                   select new LabelledPart(row.Item, file.Key.Label!, EventResolver.Duration(row.Item) ?? 0, row.Index + 1)])
            : new(LabelSource.Manifest, null, labelled.ConvertAll(one => new LabelledPart(one, one.Entry.Label!, Seconds(one))));
    }

    private static List<Labelling> OfChannels(Survey survey) =>
    [
        .. from channel in survey.UsualChannels.Index()
           let choice = ChoiceOf(survey.UsualChannels, channel.Index)
           where 2 * survey.OutlinesOf(choice).Count(own => own.Runs is not null) > survey.Recordings.Count
           let rule = new EventRule(EventSource.Channel) { Channel = choice }
           let found = OfEvents(survey.Recordings, rule, one => one.Pick([choice], out _)?[0].Runs)
           where found.Parts.Count > 0 && (found.VariesWithinSubjects || Named(choice) <= Content.Classes)
           let explained = survey.Sample.Sum(one => one.Activity.ExplainedBy(one.Recording.Pick([choice], out _)?[0].Runs ?? []))
           orderby Named(choice), explained descending
           select found,
    ];

    private static Labelling OfNotes(List<ListedRecording> recordings, EventSource source, EventKind kind) =>
        OfEvents(recordings, new(source), one => one.Entry.Content!.Events?.Where(item => item.Kind == kind));

    private static Labelling OfEvents(
        List<ListedRecording> recordings, EventRule rule, Func<ListedRecording, IEnumerable<RecordingEvent>?> eventsOf) =>
        new(LabelSource.Events, rule, [
            .. from one in recordings
               from item in LabelledEvents.Of(eventsOf(one) ?? [])
               where item.End - item.Start >= ShortestEvent
               select new LabelledPart(one, item.Label, item.End - item.Start, item.Occurrence)]);

    private static ChannelChoice ChoiceOf(IReadOnlyList<ChannelOutline> channels, int index) =>
        channels[index].Name is { Length: > 0 } name && ChannelChoice.Parse(name).Name is not null
        && channels.Count(other => name.Equals(other.Name, StringComparison.OrdinalIgnoreCase)) == 1
            ? new() { Name = name }
            : new() { Number = index + 1 };

    private static Content Named(ChannelChoice channel) => (channel.Name ?? "") switch
    {
        var name when name.Equals("restimulus", StringComparison.OrdinalIgnoreCase) => Content.AlignedClasses,
        var name when ClassName().IsMatch(name) => Content.Classes,
        var name when CountName().IsMatch(name) => Content.Counts,
        var name when TriggerName().IsMatch(name) => Content.Triggers,
        _ => Content.Unknown,
    };

    private static double Seconds(ListedRecording one) =>
        one.Entry.Content!.Channels.Max(own => own.Samples / own.Rate) ?? LengthWithNoRate;

    [GeneratedRegex("label|class|gesture|movement|motion|stimulus|grasp|posture|activity|target", AnyCase)]
    private static partial Regex ClassName();

    [GeneratedRegex("^(re)?rep|trial|session|series|block|subject|battery", AnyCase)]
    private static partial Regex CountName();

    [GeneratedRegex("trig|ttl|sync|status", AnyCase)]
    private static partial Regex TriggerName();
}
