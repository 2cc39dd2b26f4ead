using Biosweep.Signals.Features.Events;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Checks;

/// <summary>Settles a study's classes, and whether beats get theirs from the manifest's labels or from their symbols.</summary>
internal sealed class ClassResolver(StudyFile file, List<Problem> problems, List<Notice> notices)
{
    /// <summary>
    /// The study with its classes, and the recordings with each label spelt as its class spells it, or with none where rows have
    /// their own.
    /// </summary>
    public (Study Study, List<ListedRecording> Recordings) Resolve(Study study, List<ListedRecording> listed, bool isComplete)
    {
        var symbols = listed.SelectMany(one => one.Entry.Content?.Beats ?? []).Select(beats => beats.Symbol).ToHashSet();
        var labels = listed.Select(one => one.Entry.Label).OfType<string>().ToHashSet();
        var namesSymbols = study.Classes?.Any(known => known.Labels.Any(symbols.Contains)) == true;
        var bySymbol = study.Rows.Kind == RowKind.Beat && (labels.Count == 0 || namesSymbols);
        if (bySymbol && study.Classes?.Any(known => known.Labels.Any(labels.Contains)) == true)
        {
            notices.Add(new("classes",
                "The classes name both beat symbols and labels of the manifest, "
                + "and the symbols were used. To classify by label, rename the labels."));
        }

        var byMarker = study.Events is { From: not EventSource.Manifest };
        var own = bySymbol ? symbols : byMarker ? [.. listed.SelectMany(one => one.Events ?? []).Select(item => item.Label)]
            : null;
        var order = study.Events is null ? StringComparer.Ordinal : LabelOrder.Comparer;
        var found = own ?? MissingLabels.Without(labels);
        var classes = study.Classes ?? [.. found.Order(order).Select(label => new StudyClass(label, [label]))];
        notices.AddRange(own is null ? MissingLabels.Warnings(classes, areChosen: study.Classes is not null, listed) : []);
        problems.AddLike(listed.Where(one => own is null && one.Entry.Label is null)
            .Select(one => new Problem(one.Place, $"{one.Entry.File} has no label. Give its class in a label column.")));

        var spelt = classes.SelectMany(known => known.Labels).DistinctBy(Spelling.Fold).ToDictionary(Spelling.Fold);
        listed = listed.ConvertAll(one => one.With(
            one.Entry.Subject,
            own is null && one.Entry.Label is { } label ? spelt.GetValueOrDefault(Spelling.Fold(label), label) : null));

        // An unreadable file may hold the only rows of a class; the forecast then says so, with the reason.
        var isAllKnown = own is null ? labels.Count > 0
            : study.Classes is null
            || listed.TrueForAll(one => one.Entry.Content is not null && (!byMarker || one.Events is not null));
        if (isComplete && isAllKnown)
        {
            Check(classes, own ?? [.. listed.Select(one => one.Entry.Label).OfType<string>()], bySymbol ? "beat has the symbol"
                : study.Events is null ? "recording has the label" : "event has the label");
        }

        if (isComplete && byMarker && study.Classes is null
            && listed.Exists(one => one is { Entry.Content: not null, Events: null }))
        {
            problems.Add(new(file.PlaceOf("events"), "The labels of that channel are not known in advance: in some recordings it "
                + "looks like a signal, or an earlier release uploaded them. If it does hold labels, list them under "
                + "'classes'."));
        }

        study = study with { Classes = classes, BySymbol = bySymbol };
        problems.AddRange(BeatChecks.Problems(study).Select(problem => problem with { Place = file.PlaceOf(problem.Place) }));
        return (study, listed);
    }

    private void Check(IReadOnlyList<StudyClass> classes, HashSet<string> found, string lack)
    {
        var place = file.PlaceOf("classes");
        if (found.Count == 0)
        {
            // The reading of events has said why there are none.
            problems.AddRange(file.Study.Events is not null ? [] : [new Problem(
                file.PlaceOf("beats"), "No recording has beat annotations or a label, so the beats have no classes. "
                + "Name the annotation files in the manifest's annotations column, or add a label column.")]);
        }
        else if (file.Study.Classes is null && classes.Count < 2)
        {
            problems.Add(new(place, $"Every row is of class {classes[0].Name}, and a study needs two classes or more."));
        }
        else if (classes.Count > StudyLimits.Classes)
        {
            problems.Add(new(place, $"The data have {classes.Count} labels, and a study tells at most {StudyLimits.Classes} "
                + "classes apart. List or join those that you want under 'classes'."));
        }
        else
        {
            problems.AddRange(classes.Where(known => !known.Labels.Any(found.Contains)).Select(known => new Problem(
                place,
                $"Class {known.Name} is empty: no {lack} "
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
