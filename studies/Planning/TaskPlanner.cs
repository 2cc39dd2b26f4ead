using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Planning;

/// <summary>
/// Makes a study's tasks and their splits, and finds every reason why they cannot be run. It sees no feature. A submission asks
/// it about the rows that the manifests promise, and the planner about those that the recordings gave.
/// </summary>
internal static class TaskPlanner
{
    /// <summary>
    /// Each variant's tasks, given each variant's rows. A problem's place is a key of the study. With
    /// <paramref name="mayBeFewer"/>, the real rows may be far fewer, so too many for a model is no problem yet.
    /// </summary>
    public static (List<SweepTask>[] Tasks, List<Problem> Problems) Plan(
        Study study, IReadOnlyList<PinnedRecording> recordings, SweepRows[] rows, bool mayBeFewer = false)
    {
        var designs = Array.ConvertAll(rows, own => new SweepDesign(study, recordings, own));
        var (tasks, problems, sizes) = (Array.ConvertAll(rows, _ => new List<SweepTask>()), new List<Problem>(), new List<int>());
        foreach (var (task, classes) in TaskClasses(study).Index())
        {
            // What is wrong for all the classes is wrong for their pairs too, and is said once.
            var isSaid = task > 0 && problems.Count > 0;
            foreach (var (design, (chosen, layout, splits), own) in designs.Zip(Cut(study, designs, classes), tasks))
            {
                var prefix = task == 0 ? "" : $"For {string.Join(" against ", layout.Classes)}: ";
                var faults = Splitter.Check(layout, study.Split, study.HasInnerFolds, (ulong)study.Seed);
                var lacksInnerFolds = faults.Count > 0 && study.HasScoreSteps
                    && faults.Except(Splitter.Check(layout, study.Split, nested: false, (ulong)study.Seed)).Any();
                faults = faults.Count > 0 ? faults : [.. splits.Where(split => split.Train.Length == 0 || split.Test.Length == 0)
                    .Select(split =>
                        $"With some values under 'signal', {split.Name} has no rows on one side. Sweep shorter windows.")];
                problems.AddRange(isSaid ? [] : faults.Select(fault => new Problem("split", prefix + fault)));
                problems.AddRange(isSaid || !lacksInnerFolds ? []
                    : [new Problem("split", "'calibrate' and 'threshold' need inner folds too, whatever 'select' is.")]);
                own.Add(new(classes, [.. splits.Select((split, i) =>
                {
                    var train = Indexes.Pick(chosen, split.Train);
                    var outer = design.Roles.Outer(split.Name, train, Indexes.Pick(chosen, split.Test));
                    var inner = study.HasInnerFolds ? design.InnerFolds(classes, train, design.SeedOf(task, i)) : null;
                    sizes.AddRange((inner ?? []).Select(fold => fold.Train.Length)
                        .Append(design.Roles.Apply ? design.Roles.Fitted(outer).Length : train.Length).Where(size => size > 0));
                    if (!isSaid && faults.Count == 0 && design.Roles.Fault(outer, inner) is { } fault)
                    {
                        problems.Add(new("beats", prefix + fault));
                    }

                    return outer;
                })]));
            }
        }

        problems.AddRange(
            from grid in study.Models.Index()
            from point in grid.Item.Points
            from size in sizes.Count == 0 ? [] : (int[])[sizes.Min(), sizes.Max()]
            let model = ModelCatalogue.Find(grid.Item.Model)
            let fault = model?.CheckRows(point, size)
            where fault is not null && !(mayBeFewer && model!.CheckRows(point, 1) is null)
            group fault by (grid.Index, point) into faults
            select new Problem($"models.{faults.Key.Index}", faults.First()));
        problems.AddRange(designs.Select(design => design.NormalisingFault()).OfType<string>().Take(1)
            .Select(fault => new Problem("normalise", fault)));
        problems.AddRange(ThresholdFault(study) is { } wrong ? [new Problem("threshold", wrong)] : []);
        return (tasks, [.. problems.Distinct()]);
    }

    /// <summary>One task of each variant, unchecked, for rows whose labels were shuffled.</summary>
    public static IEnumerable<SweepTask> Replan(Study study, SweepDesign[] designs, IReadOnlyList<int> classes) =>
        designs.Zip(Cut(study, designs, classes), (design, cut) => new SweepTask(classes,
        [
            .. from split in cut.Splits
               where split.Train.Length > 0 && split.Test.Length > 0
               select design.Roles.Outer(split.Name, Indexes.Pick(cut.Chosen, split.Train), Indexes.Pick(cut.Chosen, split.Test)),
        ]));

    private static IEnumerable<SplitRows> Cut(Study study, SweepDesign[] designs, IReadOnlyList<int> classes)
    {
        var first = default(SplitRows);
        foreach (var design in designs)
        {
            var chosen = design.RowsOf(classes);
            var layout = design.LayoutOf(classes, chosen);
            var own = new SplitRows(chosen, layout, first is null || study.Split.Within is not null
                ? Splitter.Outer(layout, study.Split, (ulong)study.Seed)
                : first.Transfer(layout, study.Split));
            first ??= own;
            yield return own;
        }
    }

    private static string? ThresholdFault(Study study) => study.Threshold is not { } rule ? null
        : study.KnownClasses.Count != 2
            ? $"A threshold decides between two classes, and the study has {study.KnownClasses.Count}. "
                + "Choose or join them under 'classes'."
        : rule.GoalAmong(study.KnownClasses).Positive < 0
            ? $"The threshold is for {rule.Class}, which is no class. "
                + Spelling.Hint(rule.Class!, study.KnownClasses.Select(known => known.Name))
        : null;

    private static IEnumerable<int[]> TaskClasses(Study study)
    {
        var count = study.KnownClasses.Count;
        yield return [.. Enumerable.Range(0, count)];
        for (var first = 0; study.Pairwise && first < count; first++)
        {
            for (var second = first + 1; second < count; second++)
            {
                yield return [first, second];
            }
        }
    }

    private sealed record SplitRows(int[] Chosen, RowLayout Layout, IReadOnlyList<Split> Splits)
    {
        /// <summary>
        /// The same splits of other rows. Folds are dealt by counts of rows, so dealing again might move a subject, and a trial
        /// would then be chosen on rows that another is tested on.
        /// </summary>
        public List<Split> Transfer(RowLayout other, SplitRule rule)
        {
            var rowsOf = Enumerable.Range(0, other.Labels.Length).ToLookup(row => KeyOf(other, row));
            return [.. Splits.Select(split => new Split(split.Name, Alike(split.Train), Alike(split.Test)))];

            int[] Alike(int[] rows) =>
                [.. rows.Select(row => KeyOf(Layout, row)).Distinct().SelectMany(key => rowsOf[key]).Order()];

            (string?, string) KeyOf(RowLayout layout, int row) =>
                (rule.Per is null ? null
                    : layout.Info[layout.Recordings[row]].Subject, layout.Info[layout.Recordings[row]].Group);
        }
    }
}
