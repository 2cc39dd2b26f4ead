using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Numerics;
using Biosweep.Studies.Checks;

namespace Biosweep.Studies.Drafting;

/// <summary>One way in which the data is labelled.</summary>
/// <param name="Source">The manifest, beat symbols or events.</param>
/// <param name="Events">Which events.</param>
/// <param name="Parts">What carries the labels.</param>
internal sealed record Labelling(LabelSource Source, EventRule? Events, List<LabelledPart> Parts)
{
    // The groups of the AAMI standard that have enough beats to learn from in the usual databases.
    private static readonly StudyClass[] BeatGroups =
        [new("N", ["N", "L", "R", "e", "j"]), new("S", ["A", "a", "J", "S"]), new("V", ["V", "E"])];

    /// <summary>A class for each label, but for beats the usual groups, if two of them occur.</summary>
    public List<StudyClass> Classes
    {
        get
        {
            var order = Events is null ? StringComparer.Ordinal : LabelOrder.Comparer;
            var labels = Parts.Select(part => part.Label).Distinct().Order(order).ToList();
            var groups = BeatGroups.Where(group => group.Labels.Any(labels.Contains)).ToList();
            return Source == LabelSource.BeatSymbols && groups.Count >= 2
                ? groups
                : labels.ConvertAll(label => new StudyClass(label, [label]));
        }
    }

    /// <summary>Whether most people have several classes, as of gestures, and not one, as of a diagnosis.</summary>
    public bool VariesWithinSubjects =>
        Parts.GroupBy(part => part.Person).Average(own => own.DistinctBy(part => part.Label).Count() > 1 ? 1 : 0) >= 0.5;

    /// <summary>The length of a usual part of a usual class, in seconds.</summary>
    public double UsualSeconds =>
        Median.Of([.. Parts.GroupBy(part => part.Label).Select(own => Median.Of([.. own.Select(part => part.Seconds)]))]);

    /// <summary>The label of the pauses: 0, or one that takes turns with the others.</summary>
    public string? Pause => Events is null || Classes.Count < 3 ? null
        : Parts.CountBy(part => part.Label).Where(label => label.Value >= 0.4 * Parts.Count || label.Key == "0")
            .OrderByDescending(label => label.Value).FirstOrDefault().Key;

    public Labelling Lasting(double seconds) => this with { Parts = Parts.FindAll(part => part.Seconds >= seconds) };
}

/// <summary>A recording, an event, or a recording's beats of one symbol.</summary>
internal sealed record LabelledPart(ListedRecording Recording, string Label, double Seconds, int Occurrence = 1)
{
    public string Person { get; } = $"{Recording.Site}/{Recording.Entry.Subject}";

    public int Beats { get; init; }

    public string? Cell(string column) => column == Column.Occurrence ? Sentence.Of($"{Occurrence}") : Recording.Cell(column);
}
