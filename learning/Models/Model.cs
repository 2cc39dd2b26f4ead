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

    /// <summary>Rises whenever the same input would give other scores, so that stored results are not reused.</summary>
    internal virtual int Version => 1;

    internal abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Fits every point of a grid and scores the test rows, sharing work. It equals separate fits exactly.</summary>
    /// <exception cref="ArgumentException">A point is not allowed, or the rows are empty, mismatched or not finite.</exception>
    public IReadOnlyList<Prediction> Sweep(TrainingSet training, Matrix test, IReadOnlyList<GridPoint> grid, FitOptions options)
    {
        Validate(training, grid);
        var columns = ColumnChoice.Make(training, options.Screen);
        (training, test) = (training with { Rows = columns.Take(training.Rows) }, columns.Take(test));

        var predictions = new Prediction[grid.Count];
        foreach (var group in Share(grid))
        {
            var points = new GridPoint[group.Length];
            for (var i = 0; i < group.Length; i++)
            {
                points[i] = grid[group[i]];
            }

            var shared = SweepShared(training, test, points, options);
            for (var i = 0; i < group.Length; i++)
            {
                predictions[group[i]] = shared[i] with { Importance = columns.Spread(shared[i].Importance) };
            }
        }

        return predictions;
    }

    /// <summary>Fits one point of a grid.</summary>
    /// <exception cref="ArgumentException">The point is not allowed, or the rows are empty, mismatched or not finite.</exception>
    public Classifier Fit(TrainingSet training, GridPoint point, FitOptions options)
    {
        Validate(training, [point]);
        var columns = ColumnChoice.Make(training, options.Screen);
        var scorer = Train(training with { Rows = columns.Take(training.Rows) }, point, options);
        return new Classifier(this, columns, training.Classes.Count, scorer);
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

    /// <summary>A sentence if the point cannot be fitted on so few rows, or else null.</summary>
    internal virtual string? CheckRows(GridPoint point, int trainingRows) => null;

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

    private protected abstract Scorer Train(TrainingSet training, GridPoint point, FitOptions options);

    private protected virtual IEnumerable<(string Parameter, string Message)> CheckTogether(GridPoint point) => [];

    /// <summary>Whether <see cref="SweepShared"/> can serve both points at once.</summary>
    private protected virtual bool Shares(GridPoint first, GridPoint second) => false;

    /// <summary>The predictions of points that <see cref="Shares"/> put together.</summary>
    private protected virtual Prediction[] SweepShared(TrainingSet training, Matrix test, GridPoint[] points, FitOptions options) =>
        Array.ConvertAll(points, point =>
        {
            var scorer = Train(training, point, options);
            return new Prediction(scorer.Score(test, options.Workers), scorer.Importance);
        });

    private void Validate(TrainingSet training, IReadOnlyList<GridPoint> grid)
    {
        var rows = training.Rows;
        if (rows.Rows == 0 || rows.Columns == 0)
        {
            throw new ArgumentException("There is nothing to learn from: the training set has no rows or no columns.");
        }

        if (training.Labels.Length != rows.Rows || training.Labels.Span.ContainsAnyExceptInRange(0, training.Classes.Count - 1)
            || training.Classes.Count == 0)
        {
            throw new ArgumentException("Each training row needs one label, which is an index into the classes.");
        }

        foreach (var point in grid)
        {
            if ((Check(point).FirstOrDefault().Message ?? CheckRows(point, rows.Rows)) is { } fault)
            {
                throw new ArgumentException(fault);
            }
        }
    }
}
