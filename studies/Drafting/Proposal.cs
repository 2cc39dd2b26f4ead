using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Drafting;

/// <summary>The choices of a first study. By default, those of a general one.</summary>
internal sealed record Proposal
{
    // The groups of the AAMI standard that have enough beats to learn from in the usual databases.
    private static readonly StudyClass[] BeatGroups =
        [new("N", ["N", "L", "R", "e", "j"]), new("S", ["A", "a", "J", "S"]), new("V", ["V", "E"])];

    public bool HasBeats { get; private init; }

    /// <summary>Empty where the data is unknown.</summary>
    public IReadOnlyList<StudyClass> Classes { get; private init; } = [];

    public IReadOnlyList<double> Rates { get; private init; } = [];

    public IReadOnlyList<string?> Channels { get; private init; } = [];

    public IReadOnlyList<string> Sites { get; private init; } = [];

    public SplitRule Split { get; private init; } = SplitRule.Default;

    public bool Nested { get; private init; } = true;

    /// <summary>No fit has fewer training rows than this.</summary>
    public int FewestRows { get; private init; } = int.MaxValue;

    /// <summary>What was left out, and what the user must mend before the study can run.</summary>
    public IReadOnlyList<string> Doubts { get; private init; } = [];

    public static Proposal For(IReadOnlyList<Surveyed> recordings)
    {
        List<string> doubts = [];
        var hasBeats = recordings.DistinctBy(recording => recording.Label).Count() < 2
            && recordings.Any(one => one.Symbols.Count > 0);
        var classes = ClassesOf(recordings, hasBeats, doubts);
        if (recordings.Count(recording => recording.Rate is null) is > 0 and var unrated)
        {
            doubts.Add($"{unrated} of the recordings state no rate. Give it in the manifest's column '{Column.Rate}'.");
        }

        var proposal = new Proposal
        {
            HasBeats = hasBeats,
            Classes = classes,
            Rates = [.. recordings.Select(recording => recording.Rate).OfType<double>().Distinct().Order()],
            Channels = [.. recordings[0].Channels.Select(channel => channel.Name)],
            Sites = [.. recordings.Select(recording => recording.Site).Distinct().Order(StringComparer.Ordinal)],
            Doubts = doubts,
        };
        return classes.Count == 0 ? proposal : proposal.WithSplit(recordings);
    }

    private static List<StudyClass> ClassesOf(IReadOnlyList<Surveyed> recordings, bool hasBeats, List<string> doubts)
    {
        var labels = recordings.SelectMany(recording => LabelsOf(recording, hasBeats))
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        var groups = hasBeats ? BeatGroups.Where(group => group.Labels.Any(labels.Contains)).ToList() : [];
        var classes = groups.Count >= 2 ? groups : labels.ConvertAll(label => new StudyClass(label, [label]));
        if (classes.Count is < 2 or > StudyLimits.Classes)
        {
            doubts.Add($"A study tells 2 to {StudyLimits.Classes} classes apart, and the data has {classes.Count}. "
                + "They come from the manifest's column 'label', or from beat annotations.");
            return [];
        }

        var lone = classes.FindAll(
            one => recordings.Where(recording => Holds(recording, one, hasBeats)).DistinctBy(r => r.Person).Count() < 2);
        if (lone.Count > 0 && classes.Count - lone.Count >= 2)
        {
            var names = string.Join(", ", lone.Select(one => one.Name));
            doubts.Add($"Left out of 'classes', since one subject cannot be both trained and tested on: {names}.");
            classes.RemoveAll(lone.Contains);
        }

        return classes;
    }

    private static IReadOnlyList<string> LabelsOf(Surveyed recording, bool hasBeats) =>
        hasBeats ? recording.Symbols : recording.Label is { } label ? [label] : [];

    private static bool Holds(Surveyed recording, StudyClass group, bool hasBeats) =>
        LabelsOf(recording, hasBeats).Any(group.Labels.Contains);

    /// <summary>Takes the strictest split that passes the checks which <c>run</c> makes.</summary>
    private Proposal WithSplit(IReadOnlyList<Surveyed> recordings)
    {
        List<SplitRule> rules = Sites.Count > 1 ? [new() { By = Column.Site }] : [];
        rules.AddRange(Enumerable.Range(2, 4).Reverse().Select(folds => SplitRule.Default with { Folds = folds }));
        foreach (var (nested, rule) in rules.Select(rule => (true, rule)).Concat(rules.Select(rule => (false, rule))))
        {
            var rows = Layout(recordings, rule);
            if (Splitter.Check(rows, rule, nested).Count == 0)
            {
                var outer = Splitter.Outer(rows, rule, seed: 1);
                var fits = nested ? outer.SelectMany(split => Splitter.Inner(rows, split.Train, rule, seed: 1)) : outer;
                return this with { Split = rule, Nested = nested, FewestRows = fits.Min(split => split.Train.Length) };
            }
        }

        return this with { Doubts = [.. Doubts, "No split keeps people apart: each class needs at least two subjects."] };
    }

    // One row for each class that a recording holds is enough to tell whether a split works.
    private RowLayout Layout(IReadOnlyList<Surveyed> recordings, SplitRule rule)
    {
        var rows = recordings
            .SelectMany((recording, i) => Classes.Index()
                .Where(one => Holds(recording, one.Item, HasBeats))
                .Select(one => (Class: one.Index, Of: i)))
            .ToList();
        return new(
            [.. rows.Select(row => row.Class)],
            [.. Classes.Select(one => one.Name)],
            [.. rows.Select(row => row.Of)],
            [.. recordings.Select(
                one => new RecordingInfo(one.Person, one.Person, rule.By == Column.Site ? one.Site : one.Person))]);
    }
}
