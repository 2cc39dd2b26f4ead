using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Checks;

/// <summary>Keeps a label such as <c>NA</c> from becoming a class unnoticed.</summary>
internal static class MissingLabels
{
    /// <summary>The labels that are classes by default. Where just one other is left, NA is likely meant as a class.</summary>
    public static HashSet<string> Without(HashSet<string> labels) =>
        labels.Where(label => !MissingValues.IsCertain(label)).ToHashSet() is { Count: > 1 } others ? others : labels;

    /// <summary>What became of such labels. If the user chose the classes, those that are left out need no word.</summary>
    public static IEnumerable<Notice> Warnings(IReadOnlyList<StudyClass> classes, bool areChosen, List<ListedRecording> listed)
    {
        var kept = classes.SelectMany(known => known.Labels).Select(Spelling.Fold).ToHashSet();
        foreach (var (label, count) in listed.Select(one => one.Entry.Label).OfType<string>().CountBy(label => label))
        {
            var isKept = kept.Contains(Spelling.Fold(label));
            if (MissingValues.IsPossible(label) && (isKept || !areChosen))
            {
                var what = $"The label {Spelling.Quote(label)}, in {Wording.Count(count, "row")}, looks like a missing value";
                yield return new("labels", isKept
                    ? $"{what}, and was taken for a class. If it is none, list only the others under 'classes'."
                    : $"{what}, so those were left out. If it is a class, list it with the others under 'classes'.");
            }
        }
    }
}
