using System.Globalization;
using Biosweep.Learning;
using Biosweep.Learning.Models;

namespace Biosweep.Tests.Learning.Models;

/// <summary>Synthetic tables, and short ways to fit them.</summary>
internal static class Tables
{
    public static Matrix Rows(params double[][] rows) => new(rows.Length, rows[0].Length, [.. rows.SelectMany(row => row)]);

    /// <summary>The classes are named a, b, c and so on.</summary>
    public static TrainingSet Labelled(Matrix rows, params int[] labels) =>
        new(rows, labels, [.. Enumerable.Range(0, labels.Max() + 1).Select(label => ((char)('a' + label)).ToString())]);

    /// <summary>Shuffled rows of noise with deviation 1. Class c is moved by <paramref name="gap"/> along column c.</summary>
    public static TrainingSet Blobs(int[] sizes, int columns, double gap, ulong seed = 1)
    {
        var rng = new Rng(seed);
        int[] labels = [.. sizes.SelectMany((size, label) => Enumerable.Repeat(label, size))];
        rng.Shuffle(labels);
        var rows = Noise(labels.Length, columns, rng.NextUInt64());
        for (var row = 0; row < labels.Length; row++)
        {
            rows.Row(row)[labels[row] % columns] += gap;
        }

        return Labelled(rows, labels);
    }

    public static Matrix Noise(int rows, int columns, ulong seed)
    {
        var rng = new Rng(seed);
        return new Matrix(rows, columns).Select(_ => 2 * (rng.NextDouble() + rng.NextDouble() + rng.NextDouble()) - 3);
    }

    public static Matrix Select(this Matrix rows, Func<double, double> change) =>
        new(rows.Rows, rows.Columns, [.. rows.Values.ToArray().Select(change)]);

    /// <summary>A grid point from text such as <c>trees=5 weights=balanced</c>.</summary>
    public static GridPoint Point(string settings) => new([.. settings
        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(setting => setting.Split('='))
        .Select(pair => double.TryParse(pair[1], CultureInfo.InvariantCulture, out var number)
            ? new Setting(pair[0], number)
            : new Setting(pair[0], Word: pair[1]))]);

    public static GridPoint WithWeights(this GridPoint point, Dictionary<string, double> weights) =>
        new([.. point.Settings, new("weights", ByClass: weights)]);

    /// <summary>The model that a trial such as <c>forest trees=5</c> names, and its point.</summary>
    public static (Model Model, GridPoint Point) Parse(string trial)
    {
        var name = trial.Split(' ')[0];
        return (ModelCatalogue.Find(name)!, Point(trial[name.Length..]));
    }

    public static Classifier Fit(string trial, TrainingSet training, FitOptions? options = null) =>
        Parse(trial).Model.Fit(training, Parse(trial).Point, options ?? new());

    public static Prediction Predict(string trial, TrainingSet training, Matrix test, FitOptions? options = null) =>
        Parse(trial).Model.Sweep(training, test, [Parse(trial).Point], options ?? new())[0];

    public static int Winner(this Matrix scores, int row) => scores.Row(row).IndexOf(scores.Row(row).ToArray().Max());

    public static double Recall(this Classifier classifier, TrainingSet test, int label)
    {
        var scores = classifier.Score(test.Rows);
        return Enumerable.Range(0, scores.Rows)
            .Where(row => test.Labels.Span[row] == label)
            .Average(row => scores.Winner(row) == label ? 1.0 : 0.0);
    }

    public static byte[] Saved(this Classifier classifier)
    {
        using var stream = new MemoryStream();
        classifier.Save(stream);
        return stream.ToArray();
    }

    public static Classifier Load(byte[] bytes) => Classifier.Load(new MemoryStream(bytes));

    public static void AssertClose(IEnumerable<double> expected, double[] actual, double tolerance = 1e-12) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= tolerance);
}
