using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;

namespace Biosweep.Tests.Libraries;

internal static class LearningExample
{
    public static Score Evaluate(Matrix features, int[] labels, int[] people)
    {
        // Here each person has one recording, so one number stands for both.
        string[] classes = ["healthy", "pain"];
        var codes = Enumerable.Range(0, people.Max() + 1).Select(person => $"p{person}");
        var layout = new RowLayout(labels, classes, people, [.. codes.Select(code => new RecordingInfo(code, code, code))]);
        var (rule, options) = (SplitRule.Default, new FitOptions { Seed = 1, Workers = Workers.AllCores() });
        if (Splitter.Check(layout, rule, nested: true, options.Seed) is [var problem, ..])
        {
            throw new ArgumentException(problem);
        }

        var all = new TrainingSet(features, labels, classes);
        var model = ModelCatalogue.Find("knn")!;
        GridPoint[] grid = [new([new("k", 1)]), new([new("k", 5)])];
        var scores = new Matrix(features.Rows, classes.Length, new double[features.Rows * classes.Length]);
        foreach (var split in Splitter.Outer(layout, rule, options.Seed))
        {
            var training = all.TakeRows(split.Train);
            var inner = Splitter.Inner(layout, split.Train, rule, options.Seed);
            var chosen = Selection.Choose([.. Selection.Merits(model, training, inner, grid, options)]);
            var tested = model.Sweep(training, features.TakeRows(split.Test), grid, options)[chosen].Scores;
            for (var i = 0; i < split.Test.Length; i++)
            {
                tested.Row(i).CopyTo(scores.Row(split.Test[i]));
            }
        }

        return Score.WithIntervals(new ScoredRows(labels, people, scores));
    }
}
