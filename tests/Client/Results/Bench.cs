using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Biosweep.Client.Output;
using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Signals.Filters;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.Results.Json;
using Biosweep.Studies.Rows;

namespace Biosweep.Tests.Client.Results;

/// <summary>A synthetic recording, given by its rows of two features.</summary>
internal sealed record Specimen(string Subject, int Class, double[][] Rows)
{
    public string Site { get; init; } = "north";

    public Dictionary<string, string> Columns { get; init; } = [];

    public SignalFacts Facts { get; init; } = new(1000, 10, ["mV"], "", []);
}

/// <summary>Sweeps real models over real splits with no store or silo, to give the aggregator an experiment.</summary>
internal sealed record Bench(IReadOnlyList<Specimen> Specimens)
{
    private static readonly DataSource Source = new()
    {
        Dataset = "synthetic",
        Where = new Dictionary<string, IReadOnlyList<string>>(),
        Channels = [new() { Number = 1 }],
    };

    public IReadOnlyList<string> Classes { get; init; } = ["healthy", "pain"];

    public IReadOnlyList<Exclusion> Excluded { get; init; } = [];

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public Study Study { get; init; } = new()
    {
        Name = "bench",
        Data = [Source],
        Signal = SignalRecipe.Emg,
        Features = ["classic"],
        Split = SplitRule.Default,
        Nested = true,
        JackknifeIntervals = true,
        Seed = 1,
        Models = [Grid("knn", "k", 1, 5), Grid("forest", "trees", 10)],
    };

    public Matrix Table =>
        new(Specimens.Sum(one => one.Rows.Length), 2, [.. Specimens.SelectMany(one => one.Rows).SelectMany(row => row)]);

    /// <summary>
    /// Subjects of each class in turn. The first feature rises with the class by <paramref name="signal"/>; the second is noise.
    /// </summary>
    public static Bench Of(int subjects, int rows = 1, int classes = 2, double signal = 0.7)
    {
        var random = new Random(1);
        string[] names = ["healthy", "pain", "myopathy", .. Enumerable.Range(4, 20).Select(i => $"gesture {i}")];
        var bench = new Bench([.. Enumerable.Range(0, subjects).Select(subject => new Specimen(
            $"p{subject:000}",
            subject % classes,
            [.. Enumerable.Range(0, rows).Select(_ => Row(subject % classes))]))])
        {
            Classes = names[..classes],
        };
        return rows == 1 ? bench : bench.With(study => study with { Signal = study.Signal with { Window = 0.5 } });

        double[] Row(int label) => [label * signal + random.NextDouble(), random.NextDouble()];
    }

    public static ModelGrid Grid(string model, string parameter, params double[] values) =>
        new(model, [.. values.Select(value => new GridPoint([new(parameter, value)]))]);

    public static JsonNode Json(ExperimentResults results) =>
        JsonSerializer.SerializeToNode(ResultsJson.Of(results), ResultsJsonContext.Default.ResultsJson)!;

    public static CliResult Capture(Action<Terminal> write)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(output, error);
        write(terminal);
        terminal.Out.Flush();
        return new(0, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public Bench Each(Func<Specimen, int, Specimen> change) => this with { Specimens = [.. Specimens.Select(change)] };

    public Bench With(Func<Study, Study> change) => this with { Study = change(Study) };

    public ExperimentResults Results() => Aggregator.Aggregate(Run());

    public FinishedExperiment Run()
    {
        var rows = Specimens
            .SelectMany((one, index) => one.Rows.Select((_, i) => new SweepRow(index, one.Class, new(i / 2.0, 500 * i, null))))
            .ToArray();
        Trial[] trials =
            [.. Study.Models.SelectMany(grid => grid.Points.Select(point => new Trial("classic", grid.Model, point)))];
        int[] all = [.. Enumerable.Range(0, Classes.Count)];
        var pairs = from a in all from b in all where Study.Pairwise && a < b select new[] { a, b };
        var tasks = pairs.Prepend(all).Select(classes => RunTask(classes, rows, trials)).ToList();
        var plan = new SweepPlan(
            Classes, [.. Specimens.Select((one, index) => new UsedRecording(index, "", one.Facts))], Excluded, 3,
            [new("classic", "", ["classic.rms", "classic.mav"])], trials, [.. tasks.Select(task => task.Task)], []);
        var pinned = Specimens
            .Select((one, index) => new PinnedRecording(0, one.Site, "", $"f{index}.wav", one.Subject, null, one.Columns, []));
        var submission = new Submission("e1", Study, [new("north", "synthetic", 2, "c0ffee")], [.. pinned], [], Notices, "1.2.3");
        return new(
            submission,
            plan with { Rows = [.. rows] },
            [.. tasks.Select(task => task.Outcomes)],
            [.. tasks.Select(task => task.Scores)],
            new(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddSeconds(2), 7, 1));
    }

    private (SweepTask Task, SplitOutcome[][] Outcomes, TrialScores[] Scores) RunTask(
        int[] classes, SweepRow[] rows, Trial[] trials)
    {
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(row => classes.Contains(rows[row].Class))];
        var layout = new RowLayout(
            [.. kept.Select(row => Array.IndexOf(classes, rows[row].Class))],
            [.. classes.Select(label => Classes[label])],
            [.. kept.Select(row => rows[row].Recording)],
            [.. Specimens.Select((one, index) => new RecordingInfo($"f{index}.wav", $"{one.Site}/{one.Subject}", GroupOf(one)))]);
        var table = new TrainingSet(Table.TakeRows(kept), layout.Labels, layout.Classes);
        var splits = Splitter.Outer(layout, Study.Split, (ulong)Study.Seed);
        var task = new SweepTask(
            classes, [.. splits.Select(split => new SweepSplit(split.Name, Place(split.Train), Place(split.Test)))]);
        var scores = Array.ConvertAll(trials, _ => new TrialScores(task));
        return (task, [.. trials.Zip(scores, (trial, own) =>
            splits.Select((split, i) => Fit(trial, split, own, i)).ToArray())], scores);

        RowSet Place(int[] own) => RowSet.Of([.. own.Select(row => kept[row])]);

        SplitOutcome Fit(Trial trial, Split split, TrialScores stored, int index)
        {
            var (model, training, options) = (ModelCatalogue.Find(trial.Model)!, table.TakeRows(split.Train), new FitOptions());
            var prediction = model.Sweep(training, table.Rows.TakeRows(split.Test), [trial.Point], options)[0];
            var inner = Splitter.Inner(layout, split.Train, Study.Split, (ulong)Study.Seed);
            var merit = Study.Nested ? Selection.Merits(model, training, inner, [trial.Point], options)[0] : (double?)null;
            stored.Write(index, prediction.Scores.Values);
            return new() { Importance = prediction.Importance, Merit = merit };
        }
    }

    private string GroupOf(Specimen one) => Study.Split.By switch
    {
        "subject" or null => $"{one.Site}/{one.Subject}",
        "site" => one.Site,
        var column => one.Columns[column],
    };
}
