using System.Text;
using Biosweep.Grains.Experiments;
using Biosweep.Grains.Studies;
using Biosweep.Learning.Models;
using Biosweep.Storage;
using Biosweep.Storage.Formats;

namespace Biosweep.Grains.Planning;

/// <summary>
/// Cuts a sweep into units, each keyed by a hash of all its inputs and of nothing else. So work may run twice but counts once,
/// and a study that gains a model finds its other units done.
/// </summary>
internal static class UnitCutter
{
    /// <summary>
    /// Rises when the same inputs would give a unit other results, for a reason that no model's version covers.
    /// </summary>
    private const int Version = 1;

    public static IReadOnlyList<Unit> Cut(
        Study study, SweepDesign design, IReadOnlyList<SweepTask> tasks, IReadOnlyList<StoredTable> tables)
    {
        var groups = Groups(study, tables).ToList();
        var units = new List<Unit>();

        // Split by split, so that slow and quick models alternate and the time left can be told from the pace so far.
        for (var task = 0; task < tasks.Count; task++)
        {
            for (var split = 0; split < tasks[task].Splits.Count; split++)
            {
                foreach (var inner in study.Nested ? [true, false] : (bool[])[false])
                {
                    var seed = design.SeedOf(task, split);
                    var rows = HashRows(design, tasks[task].Classes, tasks[task].Splits[split], seed, inner);
                    units.AddRange(groups.Select(group => new Unit(
                        Keys.Units + Keys.Hash(Encoding.UTF8.GetBytes(rows + group.Hash)), task, split, group.Trials, inner)));
                }
            }
        }

        return units;
    }

    /// <summary>How many units <see cref="Cut"/> gives, which is known before the tables are.</summary>
    public static int Count(Study study, IReadOnlyList<SweepTask> tasks) =>
        tasks.Sum(task => task.Splits.Count) * (study.Nested ? 2 : 1) * study.Features.Count
        * study.Models.Sum(grid => ModelCatalogue.Find(grid.Model)!.Share(grid.Points).Count);

    private static IEnumerable<Group> Groups(Study study, IReadOnlyList<StoredTable> tables)
    {
        var first = 0;
        foreach (var features in study.Features)
        {
            foreach (var grid in study.Models)
            {
                var model = ModelCatalogue.Find(grid.Model)!;
                foreach (var shared in model.Share(grid.Points))
                {
                    var inputs = new ParcelWriter();
                    inputs.WriteList(
                        Study.SetsOf(features), set => inputs.WriteText(tables.First(table => table.Set == set).Key));
                    inputs.WriteText(model.Name);
                    inputs.WriteArray<int>([Version, model.Version]);
                    inputs.Write(study.Screen ?? 0);
                    inputs.WriteList(shared, i => inputs.WriteJson(grid.Points[i], GrainJson.Default.GridPoint));
                    yield return new(Array.ConvertAll(shared, i => first + i), Keys.Hash(inputs.Seal().Span));
                }

                first += grid.Points.Count;
            }
        }
    }

    private static string HashRows(SweepDesign design, IReadOnlyList<int> classes, SweepSplit split, ulong seed, bool inner)
    {
        var train = split.Train.ToArray();
        var layout = design.LayoutOf(classes, train);
        var inputs = new ParcelWriter();
        inputs.Write(seed);
        inputs.Write(inner);
        inputs.WriteList(layout.Classes, inputs.WriteText);
        inputs.WriteArray<int>(split.Train.Runs);
        inputs.WriteArray<int>(layout.Labels);
        inputs.WriteList(
            inner ? [.. design.InnerFolds(classes, train, seed).Select(fold => RowSet.Of(fold.Test))] : (RowSet[])[split.Test],
            tested => inputs.WriteArray<int>(tested.Runs));
        return Keys.Hash(inputs.Seal().Span);
    }

    private sealed record Group(int[] Trials, string Hash);
}
