using Biosweep.Learning.Kernels;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Features.Windows;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Reports.Evidence;

/// <summary>
/// An example of each class, chosen by a rule so that nobody picks the prettiest: the row nearest the class's medians.
/// </summary>
/// <param name="Channels">For each channel, its examples.</param>
/// <param name="Notes">What is left out, and why.</param>
internal sealed record ClassExamples(IReadOnlyList<IReadOnlyList<ClassExample>> Channels, IReadOnlyList<string> Notes)
{
    private const int MostPanels = 16;

    /// <summary>A strip takes the page's whole width.</summary>
    private const int MostStrips = 8;

    private const int MostStacked = 8;
    private const int MostCandidates = 2000;
    private const double SecondsAroundBeat = 3;

    /// <summary>Of a longer row, such as a whole day, only the start is drawn.</summary>
    private const int MostSamples = 1 << 19;

    /// <summary>Whether a class's channels share a panel, as they do where the sets are those made for armbands.</summary>
    public static bool Stacks(Study study) =>
        study.Data[0].Channels.Count > 2 && study.Sets.All(set => FeatureSets.Find(set)?.Source is WindowFeatureSet);

    public static async Task<ClassExamples> LoadAsync(
        IStore store, Submission submission, SweepPlan plan, FeatureSurvey survey, CancellationToken cancellation)
    {
        var all = submission.Recordings[plan.Rows[0].Recording].Channels.Count;
        var classes = Math.Min(plan.Classes.Count, MostPanels);
        var strips = submission.Study.DescribesStrips;
        var shown = Math.Clamp(Stacks(submission.Study) ? MostStacked : (strips ? MostStrips : MostPanels) / classes, 1, all);
        List<ClassExample>[] channels = [.. Enumerable.Range(0, shown).Select(_ => new List<ClassExample>())];
        List<string> notes = classes < plan.Classes.Count || channels.Length < all
            ? [$"Examples show {classes} of {plan.Classes.Count} classes and {channels.Length} of {all} channels."]
            : [];

        var byClass = Indexes.ByGroup(Array.ConvertAll(survey.Rows, row => plan.Rows[row].Class), plan.Classes.Count);
        for (var label = 0; label < classes; label++)
        {
            var atHand = Array.FindAll(byClass[label], i => !submission.Recordings[plan.Rows[survey.Rows[i]].Recording].IsKept);
            if (atHand.Length == 0)
            {
                continue;
            }

            var row = plan.Rows[survey.Rows[MostTypical(atHand, label, survey)]];
            var pinned = submission.Recordings[row.Recording];
            try
            {
                var signal = await StoredSignal.LoadAsync(store, submission, row.Recording, cancellation);
                var beats = strips ? StripBeats.Of(signal.Recording, signal.Recipe) : null;
                var own = channels.Select((_, i) => Cut(signal, i, row, submission.Study, beats)).ToList();
                foreach (var (examples, example) in channels.Zip(own))
                {
                    examples.Add(example);
                }
            }
            catch (Exception fault) when (fault is StoreException or UnusableSignalException)
            {
                notes.Add($"There is no example of {plan.Classes[label]}: its recording, {pinned.File} of {pinned.Site}, "
                    + "is gone from the store or cannot be read. No result depends on this.");
            }
        }

        if (!strips && channels.SelectMany(examples => examples).Any(example => example.IsCut))
        {
            notes.Add($"Of a long example, only the first {Wording.Count(MostSamples, "sample")} are drawn and measured here.");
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

    private static ClassExample Cut(StoredSignal signal, int channel, SweepRow row, Study study, StripBeats? beats)
    {
        using var prepared = signal.Prepare(channel);
        var instant = row.Origin.Seconds;
        var stretch = prepared.Stretches.LastOrDefault(part => part.Seconds <= instant + (0.5 / prepared.Rate))
            ?? prepared.Stretches[0];
        var (place, around) = (PlaceOf(instant), (int)(SecondsAroundBeat * prepared.Rate));
        var (from, to) = study switch
        {
            { Beats: { } beat } => (place - Math.Max(around, beat.Before), place + Math.Max(around, beat.After)),
            { Signal.Window: { } window } => (place, place + (int)Math.Round(window * prepared.Rate)),
            { Events: { } rule } => (place, PlaceOf(signal.Events().First(HoldsRow).End - rule.Trim)),
            _ => (0, stretch.Length),
        };
        (from, to) = (Math.Max(from, 0), Math.Min(to, stretch.Length));
        return new(
            row.Class,
            study.KnownClasses[row.Class].Name,
            signal.Recipe.Channels.Count > 1 ? signal.NameOf(channel) : "",
            signal.Source,
            stretch.Read(from, Math.Min(to - from, MostSamples)).ToArray(),
            prepared.Rate,
            stretch.Seconds + (from / prepared.Clock),
            signal.UnitOf(channel),
            instant)
        {
            Beats = beats?.Among(prepared, stretch, from, to - from) ?? [],
            BeatsDetected = beats?.Detected ?? false,
            IsCut = to - from > MostSamples,
        };

        int PlaceOf(double seconds) => (int)Math.Round((seconds - stretch.Seconds) * prepared.Clock);

        bool HoldsRow(LabelledEvent item) => (item.Label, item.Occurrence) == (row.Origin.Symbol, row.Origin.Occurrence);
    }
}
