using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Planning;

/// <summary>
/// A study's tasks, splits, trials and seeds, given its rows. It sees no feature. The client asks it about the rows that the
/// manifests promise, and the planner about those that the recordings gave.
/// </summary>
internal sealed class SweepDesign(Study study, IReadOnlyList<PinnedRecording> recordings, SweepRow[] rows)
{
    private readonly RecordingInfo[] _info = Describe(study.Split, recordings);

    public static IReadOnlyList<Trial> TrialsOf(Study study) =>
    [
        .. from features in study.Features
           from grid in study.Models
           from point in grid.Points
           select new Trial(features, grid.Model, point),
    ];

    /// <summary>The tasks, and every reason why they cannot be run. A problem's place is a key of the study.</summary>
    public (IReadOnlyList<SweepTask> Tasks, IReadOnlyList<Problem> Problems) Make()
    {
        var (tasks, problems) = (new List<SweepTask>(), new List<Problem>());
        var fewestRows = int.MaxValue;
        foreach (var classes in TaskClasses())
        {
            var own = RowsOf(classes);
            var layout = LayoutOf(classes, own);
            var faults = Splitter.Check(layout, study.Split, study.Nested, (ulong)study.Seed);

            // What is wrong for all the classes is wrong for their pairs too, and is said once.
            if (tasks.Count == 0 || problems.Count == 0)
            {
                var prefix = tasks.Count == 0 ? "" : $"For {string.Join(" against ", layout.Classes)}: ";
                problems.AddRange(faults.Select(fault => new Problem("split", prefix + fault)));
            }

            var splits = new List<SweepSplit>();
            foreach (var split in Splitter.Outer(layout, study.Split, (ulong)study.Seed))
            {
                var train = Pick(own, split.Train);
                var inner = study.Nested ? InnerFolds(classes, train, SeedOf(tasks.Count, splits.Count)) : [];
                foreach (var fitted in inner.Append(split).Where(fitted => fitted.Train.Length > 0))
                {
                    fewestRows = Math.Min(fewestRows, fitted.Train.Length);
                }

                splits.Add(new(split.Name, RowSet.Of(train), RowSet.Of(Pick(own, split.Test))));
            }

            tasks.Add(new(classes, splits));
        }

        problems.AddRange(study.Models.SelectMany((grid, index) => grid.Points
            .Select(point => ModelCatalogue.Find(grid.Model)?.CheckRows(point, fewestRows))
            .OfType<string>()
            .Distinct()
            .Select(fault => new Problem($"models.{index}", fault))));
        return (tasks, problems);
    }

    public ulong SeedOf(int task, int split) => Rng.SeedFor(Rng.SeedFor((ulong)study.Seed, task), split);

    /// <summary>Folds of the training rows, as positions among them. They are made from those rows alone.</summary>
    public IReadOnlyList<Split> InnerFolds(IReadOnlyList<int> classes, int[] train, ulong seed) =>
        Splitter.Inner(LayoutOf(classes, train), [.. Enumerable.Range(0, train.Length)], study.Split, seed);

    /// <summary>The rows that belong to one of these classes.</summary>
    public int[] RowsOf(IReadOnlyList<int> classes)
    {
        var position = PositionsOf(classes);
        var own = new List<int>();
        for (var row = 0; row < rows.Length; row++)
        {
            if (position[rows[row].Class] >= 0)
            {
                own.Add(row);
            }
        }

        return [.. own];
    }

    /// <summary>Some rows of a task, labelled by position among its classes.</summary>
    public RowLayout LayoutOf(IReadOnlyList<int> classes, int[] chosen)
    {
        var position = PositionsOf(classes);
        var (labels, origins) = (new int[chosen.Length], new int[chosen.Length]);
        for (var i = 0; i < chosen.Length; i++)
        {
            (labels[i], origins[i]) = (position[rows[chosen[i]].Class], rows[chosen[i]].Recording);
        }

        return new(labels, [.. classes.Select(index => study.KnownClasses[index].Name)], origins, _info);
    }

    private static int[] Pick(int[] rows, int[] positions) => Array.ConvertAll(positions, position => rows[position]);

    private static RecordingInfo[] Describe(SplitRule rule, IReadOnlyList<PinnedRecording> recordings)
    {
        var oneSite = recordings.All(recording => recording.Site == recordings[0].Site);
        return [.. recordings.Select(recording =>
        {
            var site = oneSite ? "" : $"{recording.Site}/";
            var group = rule.By switch
            {
                null => "",

                // A study names its test subjects by their codes, as the manifest does.
                Column.Subject => rule.Test is null ? site + recording.Subject : recording.Subject,
                Column.File => rule.Test is null ? site + recording.File : recording.File,
                Column.Site => recording.Site,
                Column.Label => recording.Label ?? "",
                var column => recording.Columns.GetValueOrDefault(column, ""),
            };
            return new RecordingInfo(site + recording.File, site + recording.Subject, group);
        })];
    }

    private int[] PositionsOf(IReadOnlyList<int> classes)
    {
        var position = new int[study.KnownClasses.Count];
        Array.Fill(position, -1);
        for (var i = 0; i < classes.Count; i++)
        {
            position[classes[i]] = i;
        }

        return position;
    }

    private IEnumerable<int[]> TaskClasses()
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
}
