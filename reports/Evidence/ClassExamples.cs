using Biosweep.Learning.Kernels;
using Biosweep.Signals;
using Biosweep.Signals.Filters;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Reports.Evidence;

/// <summary>One channel of the row that stands for a class, prepared as for its features.</summary>
/// <param name="Class">An index into the plan's classes.</param>
/// <param name="ClassName">That class.</param>
/// <param name="Channel">The channel as the study names it, or nothing if the study has only one.</param>
/// <param name="Source">The recording's site and file.</param>
/// <param name="Samples">The row's samples or, for a beat, the seconds around it.</param>
/// <param name="Rate">Their rate.</param>
/// <param name="Start">The time of the first one in the recording.</param>
/// <param name="Unit">Their unit, if it is known.</param>
/// <param name="Instant">The time of the row's start, or of the beat.</param>
internal sealed record ClassExample(
    int Class,
    string ClassName,
    string Channel,
    string Source,
    double[] Samples,
    double Rate,
    double Start,
    string? Unit,
    double Instant)
{
    public string Title => Channel.Length == 0 ? ClassName : $"{ClassName}, {Channel}";
}

/// <summary>
/// An example of each class, chosen by a rule so that nobody picks the prettiest: the row nearest the class's medians.
/// </summary>
/// <param name="Channels">For each channel, its examples.</param>
/// <param name="Notes">What is left out, and why.</param>
internal sealed record ClassExamples(IReadOnlyList<IReadOnlyList<ClassExample>> Channels, IReadOnlyList<string> Notes)
{
    private const int MostPanels = 16;
    private const int MostCandidates = 2000;
    private const double SecondsAroundBeat = 3;

    public static async Task<ClassExamples> LoadAsync(
        IStore store, Submission submission, SweepPlan plan, FeatureSurvey survey, CancellationToken cancellation)
    {
        var all = submission.Recordings[plan.Rows[0].Recording].Channels.Count;
        var classes = Math.Min(plan.Classes.Count, MostPanels);
        List<ClassExample>[] channels =
        [
            .. Enumerable.Range(0, Math.Clamp(MostPanels / classes, 1, all)).Select(_ => new List<ClassExample>()),
        ];
        List<string> notes = classes < plan.Classes.Count || channels.Length < all
            ? [$"Examples show {classes} of {plan.Classes.Count} classes and {channels.Length} of {all} channels."]
            : [];

        var byClass = Indexes.ByGroup(Array.ConvertAll(plan.Rows, row => row.Class), plan.Classes.Count);
        for (var label = 0; label < classes; label++)
        {
            var row = plan.Rows[MostTypical(byClass[label], label, survey)];
            var pinned = submission.Recordings[row.Recording];
            try
            {
                var recording = await CanonicalRecording.LoadAsync(
                    store, Keys.Recording(pinned.Site, pinned.Hash), pinned.Bytes, cancellation);
                string?[] names = [.. recording.Channels.Select(channel => channel.Name)];
                for (var i = 0; i < channels.Length; i++)
                {
                    var channel = recording.Channels[pinned.Channels[i].IndexIn(names)];
                    var name = all > 1 ? pinned.Channels[i].Name ?? $"channel {pinned.Channels[i]}" : "";
                    channels[i].Add(Cut(channel, row, submission.Study, name, $"{pinned.File} ({pinned.Site})"));
                }
            }
            catch (Exception fault) when (fault is StoreException or UnusableSignalException)
            {
                notes.Add($"There is no example of {plan.Classes[label]}: its recording, {pinned.File} of {pinned.Site}, "
                    + "is gone from the store or cannot be read. No result depends on this.");
            }
        }

        return new([.. channels.Where(examples => examples.Count > 0)], notes);
    }

    private static int MostTypical(int[] rows, int label, FeatureSurvey survey)
    {
        var (best, least) = (rows[0], double.PositiveInfinity);
        foreach (var row in Thinning.Evenly(rows, MostCandidates))
        {
            var distance = 0.0;
            foreach (var feature in survey.Features)
            {
                var usual = feature.ByClass[label]!;
                distance += usual.High > usual.Low
                    ? Math.Abs(feature.Table[row, feature.Column] - usual.Median) / (usual.High - usual.Low)
                    : 0;
            }

            (best, least) = distance < least ? (row, distance) : (best, least);
        }

        return best;
    }

    private static ClassExample Cut(Channel channel, SweepRow row, Study study, string name, string source)
    {
        using var prepared = Preparation.Prepare(channel, study.Signal);
        var instant = row.Origin.Seconds;
        var stretch = prepared.Stretches.LastOrDefault(part => part.Seconds <= instant + (0.5 / prepared.Rate))
            ?? prepared.Stretches[0];
        var place = (int)Math.Round((instant - stretch.Seconds) * prepared.Clock);
        var around = (int)(SecondsAroundBeat * prepared.Rate);
        var (from, to) = study.Beats is { } beat ? (place - Math.Max(around, beat.Before), place + Math.Max(around, beat.After))
            : study.Signal.Window is { } window ? (place, place + (int)Math.Round(window * prepared.Rate))
            : (0, stretch.Length);
        (from, to) = (Math.Max(from, 0), Math.Min(to, stretch.Length));
        var start = stretch.Seconds + (from / prepared.Clock);
        var (samples, unit) = (stretch.Read(from, to - from).ToArray(), Units.Normalise(channel.Unit).Unit);
        return new(
            row.Class, study.KnownClasses[row.Class].Name, name, source, samples, prepared.Rate, start, unit, instant);
    }
}
