using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Steps;
using Biosweep.Signals.Features;
using Biosweep.Signals.Formats.Wfdb;

namespace Biosweep.Application.Exporting;

/// <summary>
/// A file's rows with their values, which are features until they are scored and then a score for each class; or the reason why
/// the file has no rows.
/// </summary>
internal sealed record FilePrediction(string Path, IReadOnlyList<RowOrigin> Rows, Matrix Values)
{
    public IReadOnlyList<string> Remarks { get; init; } = [];

    public string? Refusal { get; init; }

    /// <summary>Encodes annotations on this file's clock.</summary>
    public WfdbAnnotationWriter? Writer { get; init; }

    /// <summary>The length of its signal.</summary>
    public double Seconds { get; init; }

    /// <summary>If given, it decides each row's class in place of the higher score.</summary>
    public Threshold? Threshold { get; init; }

    public int ClassOf(int row) => Threshold?.ClassOf(Values.Row(row)) ?? ConfusionMatrix.Winner(Values.Row(row));

    /// <summary>The number of rows that were given each class.</summary>
    public int[] CountByClass()
    {
        var counts = new int[Values.Columns];
        for (var row = 0; row < Rows.Count; row++)
        {
            counts[ClassOf(row)]++;
        }

        return counts;
    }

    /// <summary>The class that most rows were given. As in a subject's vote, the higher total score wins a tie.</summary>
    public int Verdict() =>
        SubjectVote.Of(new ScoredRows(new int[Rows.Count], new int[Rows.Count], Values).DecidedBy(Threshold))?.Predicted(0)
        ?? ClassOf(0);
}
