using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;
using Biosweep.Learning.Statistics;
using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Models;

/// <summary>The fitted steps around a model. Rows pass through them in order, and scores in reverse.</summary>
internal sealed class Pipeline(ColumnSubset columns, ClassSubset classes, Standardiser? scale, Imputer? blanks = null)
{
    private const int MostColumns = 1 << 20;
    private const int MostClasses = ushort.MaxValue;

    private readonly Step[] _steps = scale is null ? [columns, classes] : [columns, classes, scale];

    public ColumnSubset Columns => columns;

    public ClassSubset Classes => classes;

    /// <summary>Fits the steps, and gives the training set as the model takes it.</summary>
    public static (Pipeline Pipeline, TrainingSet Training) Fit(TrainingSet training, FitOptions options, bool standardise)
    {
        var (rows, labels, _) = training;
        string[] names = [.. training.Classes];
        if (rows.Rows == 0 || rows.Columns is 0 or > MostColumns || names.Length is 0 or > MostClasses)
        {
            throw new ArgumentException(
                $"A training set needs a row, 1 to {MostColumns} columns and 1 to {MostClasses} classes.");
        }

        if (labels.Length != rows.Rows || labels.Span.ContainsAnyExceptInRange(0, names.Length - 1))
        {
            throw new ArgumentException("Each training row needs one label, which is an index into the classes.");
        }

        var blanks = options.FillsBlanks ? Imputer.Fit(rows) : null;
        rows = blanks?.Apply(rows, options.OwnsRows) ?? rows;
        Step.RequireFinite(rows);
        var present = Array.FindAll(Indexes.UpTo(names.Length), label => training.Labels.Span.Contains(label));
        if (present.Length < names.Length)
        {
            labels = Array.ConvertAll(labels.ToArray(), label => Array.BinarySearch(present, label));
            names = Array.ConvertAll(present, label => training.Classes[label]);
        }

        var kept = options.Screen is { } level ? Screening.Keep(new(rows, labels, names), level) : Indexes.UpTo(rows.Columns);
        var columns = new ColumnSubset(rows.Columns, kept);
        rows = columns.Apply(rows);
        var scale = standardise ? Standardiser.Fit(rows) : null;
        rows = scale?.Apply(rows, options.OwnsRows) ?? rows;
        return (new(columns, new(training.Classes.Count, present), scale, blanks), new(rows, labels, names));
    }

    public static Pipeline Read(ModelReader reader, bool standardise)
    {
        var (columns, classes) = (reader.ReadInt(1, MostColumns), reader.ReadInt(1, MostClasses));
        var (kept, present) = (Subset.ReadKept(reader, columns), Subset.ReadKept(reader, classes));
        return new(new(columns, kept), new(classes, present), standardise ? Standardiser.Read(reader, kept.Length) : null);
    }

    public void Write(ModelWriter writer)
    {
        writer.Write([columns.Count, classes.Count]);
        Array.ForEach(_steps, step => step.Write(writer));
    }

    public Matrix Apply(Matrix rows, bool mayOverwrite = false)
    {
        if (rows.Columns != columns.Count)
        {
            throw new ArgumentException($"The rows have {rows.Columns} columns, but the training rows have {columns.Count}.");
        }

        rows = blanks?.Apply(rows, mayOverwrite) ?? rows;
        Step.RequireFinite(rows);
        return _steps.Aggregate(rows, (given, step) => step.Apply(given, mayOverwrite));
    }

    public Matrix ApplyToScores(Matrix scores) => _steps.Reverse().Aggregate(scores, (given, step) => step.ApplyToScores(given));

    public Prediction ApplyTo(Prediction prediction) => new(
        ApplyToScores(prediction.Scores),
        prediction.Importance is { } shares ? columns.Widen(new(1, shares.Length, shares)).Values.ToArray() : null);
}
