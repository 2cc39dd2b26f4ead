using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models;

/// <summary>A way of learning classes from rows. It holds no state: fitting gives a <see cref="Classifier"/>.</summary>
public abstract class Model
{
    private protected Model()
    {
    }

    /// <summary>Its name in a study file.</summary>
    public abstract string Name { get; }

    internal abstract string Summary { get; }

    /// <summary>What a methods paragraph calls it, to finish the sentence "We fitted …".</summary>
    internal abstract string MethodsPhrase { get; }

    /// <summary>A warning if a fitted classifier holds training rows, or else null.</summary>
    internal virtual string? Disclosure => null;

    /// <summary>Whether it is given standardised rows, in training and in scoring.</summary>
    internal virtual bool Standardises => false;

    /// <summary>Whether a fitted classifier has templates that a report can draw.</summary>
    internal virtual bool HasTemplates => false;

    /// <summary>Rises whenever the same input would give other scores, so that stored results are not reused.</summary>
    internal virtual int Version => 1;

    internal abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Fits every point of a grid and scores the test rows, sharing work. It equals separate fits exactly.</summary>
    /// <exception cref="ArgumentException">A point is not allowed, or the rows are empty, mismatched or not finite.</exception>
    public IReadOnlyList<Prediction> Sweep(TrainingSet training, Matrix test, IReadOnlyList<GridPoint> grid, FitOptions options)
    {
        (var pipeline, training) = Pipeline.Fit(training, options, Standardises);
        Validate(grid, training.Rows.Rows);
        test = pipeline.Apply(test, options.OwnsRows);

        var predictions = new Prediction[grid.Count];
        foreach (var group in Share(grid))
        {
            var shared = SweepShared(training, test, Array.ConvertAll(group, i => grid[i]), options);
            for (var i = 0; i < group.Length; i++)
            {
                predictions[group[i]] = pipeline.ApplyTo(shared[i]);
            }
        }

        return predictions;
    }

    /// <summary>Fits one point of a grid.</summary>
    /// <exception cref="ArgumentException">The point is not allowed, or the rows are empty, mismatched or not finite.</exception>
    public Classifier Fit(TrainingSet training, GridPoint point, FitOptions options)
    {
        (var pipeline, training) = Pipeline.Fit(training, options, Standardises);
        Validate([point], training.Rows.Rows);
        return new Classifier(this, pipeline, Train(training, point, options));
    }

    /// <summary>Every setting that is unknown or out of range or, failing that, wrong beside the others.</summary>
    internal IEnumerable<(string Parameter, string Message)> Check(GridPoint point)
    {
        var faults = new List<(string, string)>();
        foreach (var setting in point.Settings)
        {
            var parameter = Parameters.FirstOrDefault(known => known.Name == setting.Name);
            if (parameter is null)
            {
                var names = string.Join(", ", Parameters.Select(known => known.Name));
                faults.Add((setting.Name, $"{Name} has no parameter '{setting.Name}'. It takes {names}."));
            }
            else if (!parameter.Allows(setting))
            {
                faults.Add((setting.Name, $"{Name} cannot have {setting.Name}: {setting.Text}. It must be {parameter.Allowed}."));
            }
        }

        return faults.Count > 0 ? faults : CheckTogether(point);
    }

    /// <summary>Whether the point makes its templates by clustering the training rows.</summary>
    internal virtual bool Clusters(GridPoint point) => false;

    /// <summary>A sentence if the point cannot be fitted on this number of rows, or else null.</summary>
    internal virtual string? CheckRows(GridPoint point, int trainingRows) => null;

    /// <summary>Roughly the nanoseconds of one core that a sweep of points which share work takes.</summary>
    internal abstract double Cost(GridPoint[] points, FitSize size);

    /// <summary>The grid's indexes, cut into groups that share work.</summary>
    internal IReadOnlyList<int[]> Share(IReadOnlyList<GridPoint> grid)
    {
        var groups = new List<int[]>();
        for (var i = 0; i < grid.Count; i++)
        {
            var point = grid[i];
            var at = groups.FindIndex(group => Shares(grid[group[0]], point));
            if (at < 0)
            {
                groups.Add([i]);
            }
            else
            {
                groups[at] = [.. groups[at], i];
            }
        }

        return groups;
    }

    /// <summary>Reads what this model's <see cref="Scorer.Write"/> wrote, refusing anything that could not be scored.</summary>
    internal abstract Scorer Read(ModelReader reader, int columns, int classes);

    /// <summary>Predicts the points in rising order of a parameter, so that each can go on from the one before.</summary>
    private protected static Prediction[] InRisingOrder(
        GridPoint[] points, Parameter parameter, Func<GridPoint, Prediction> predict)
    {
        var predictions = new Prediction[points.Length];
        var order = Indexes.UpTo(points.Length);
        Array.Sort(Array.ConvertAll(points, point => parameter.WholeAt(point)), order);
        foreach (var i in order)
        {
            predictions[i] = predict(points[i]);
        }

        return predictions;
    }

    private protected string Discloses(string what) =>
        $"A {Name} model contains {what}. Share it only as you would share the data.";

    /// <summary>Fits a valid point on finite rows, among which every class occurs.</summary>
    private protected abstract Scorer Train(TrainingSet training, GridPoint point, FitOptions options);

    private protected virtual IEnumerable<(string Parameter, string Message)> CheckTogether(GridPoint point) => [];

    /// <summary>Whether <see cref="SweepShared"/> can serve both points at once.</summary>
    private protected virtual bool Shares(GridPoint first, GridPoint second) => false;

    /// <summary>The predictions of points that <see cref="Shares"/> put together.</summary>
    private protected virtual Prediction[] SweepShared(
        TrainingSet training, Matrix test, GridPoint[] points, FitOptions options) =>
        Array.ConvertAll(points, point =>
        {
            var scorer = Train(training, point, options);
            return new Prediction(scorer.Score(test, options.Workers), scorer.Importance);
        });

    private void Validate(IReadOnlyList<GridPoint> grid, int trainingRows)
    {
        foreach (var point in grid)
        {
            if ((Check(point).FirstOrDefault().Message ?? CheckRows(point, trainingRows)) is { } fault)
            {
                throw new ArgumentException(fault);
            }
        }
    }
}
