using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Checks;

/// <summary>Settles a study's classes, and whether rows get theirs from the manifest's labels or from beat symbols.</summary>
internal sealed class ClassResolver(StudyFile file, List<Problem> problems, List<Notice> notices)
{
    /// <summary>
    /// The study with its classes, and the recordings with each label spelt as its class spells it, or with none where beat
    /// symbols decide.
    /// </summary>
    public (Study Study, List<ListedRecording> Recordings) Resolve(List<ListedRecording> candidates, bool isComplete)
    {
        var study = file.Study;
        var symbols = candidates
            .SelectMany(candidate => candidate.Entry.Content?.Beats ?? [])
            .Select(beats => beats.Symbol)
            .ToHashSet();
        var labels = candidates.Select(candidate => candidate.Entry.Label).OfType<string>().ToHashSet();
        var namesSymbols = study.Classes?.Any(known => known.Labels.Any(symbols.Contains)) == true;
        var bySymbol = study.Rows.Kind == RowKind.Beat && (labels.Count == 0 || namesSymbols);
        if (bySymbol && study.Classes?.Any(known => known.Labels.Any(labels.Contains)) == true)
        {
            notices.Add(new("classes", "The classes name both beat symbols and labels of the manifest, "
                + "and the symbols were used. To classify by label, rename the labels."));
        }

        var found = bySymbol ? symbols : labels;
        var classes = study.Classes ?? [.. found.Order(StringComparer.Ordinal).Select(label => new StudyClass(label, [label]))];
        if (!bySymbol)
        {
            problems.AddLike(candidates.Where(candidate => candidate.Entry.Label is null)
                .Select(candidate => new Problem(
                    candidate.Place, $"{candidate.Entry.File} has no label. Give its class in a label column.")));
        }

        var spelt = classes.SelectMany(known => known.Labels).DistinctBy(Spelling.Fold).ToDictionary(Spelling.Fold);
        candidates = candidates.ConvertAll(candidate => candidate with
        {
            Entry = candidate.Entry with
            {
                Label = !bySymbol && candidate.Entry.Label is { } label
                    ? spelt.GetValueOrDefault(Spelling.Fold(label), label)
                    : null,
            },
        });

        // An unreadable file may hold the only beats of a class; the planner then says so, with the reason.
        var isAllKnown = bySymbol
            ? candidates.All(candidate => candidate.Entry.Content is not null) || study.Classes is null
            : labels.Count > 0;
        if (isComplete && isAllKnown)
        {
            var respelt = candidates.Select(candidate => candidate.Entry.Label).OfType<string>();
            Check(classes, bySymbol ? symbols : [.. respelt], bySymbol);
        }

        return (study with { Classes = classes, Labels = bySymbol ? LabelSource.BeatSymbols : LabelSource.Manifest }, candidates);
    }

    private void Check(IReadOnlyList<StudyClass> classes, HashSet<string> found, bool bySymbol)
    {
        var place = file.PlaceOf("classes");
        if (found.Count == 0)
        {
            problems.Add(new(file.PlaceOf("beats"), "No recording has beat annotations or a label, so the beats have no classes. "
                + "Name the annotation files in the manifest's annotations column, or add a label column."));
        }
        else if (file.Study.Classes is null && classes.Count < 2)
        {
            problems.Add(new(place, $"Every row is of class {classes[0].Name}, and a study needs two classes or more."));
        }
        else
        {
            problems.AddRange(classes.Where(known => !known.Labels.Any(found.Contains)).Select(known => new Problem(
                place,
                $"Class {known.Name} is empty: no {(bySymbol ? "beat has the symbol" : "recording has the label")} "
                + $"{string.Join(" or ", known.Labels)}. {Spelling.Hint(known.Labels[0], found)}")));
        }

        string[] names = [.. classes.Select(known => known.Name)];
        problems.AddRange(file.Study.Models.SelectMany((grid, index) => grid.Points
            .SelectMany(point => point.Settings.SelectMany(setting => setting.ByClass?.Keys ?? []))
            .Distinct()
            .Except(names)
            .Select(name => new Problem(
                file.PlaceOf($"models.{index}"), $"The weights name {name}, which is no class. {Spelling.Hint(name, names)}"))));
    }
}
