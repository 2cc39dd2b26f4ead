using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>
/// The steps after a model. A model is too sure of its own training rows, so these are fitted on its scores from inner folds.
/// </summary>
internal sealed class ScoreSteps(Calibration? calibration, Threshold? threshold) : Step
{
    public static ScoreSteps None { get; } = new(null, null);

    public bool Calibrates => calibration is not null;

    public Threshold? Threshold => threshold;

    /// <summary>Rows with no scores are left out.</summary>
    public static ScoreSteps Fit(Matrix scores, int[] labels, bool calibrate, ThresholdGoal? goal)
    {
        if (!calibrate && goal is null)
        {
            return None;
        }

        var scored = Array.FindAll(Indexes.UpTo(labels.Length), row => double.IsFinite(scores[row, 0]));
        var (kept, own) = (scores.TakeRows(scored), Indexes.Pick(labels, scored));
        var calibration = calibrate ? Calibration.Fit(kept, own) : null;
        return new(calibration, goal is null ? null : Threshold.Fit(calibration?.ApplyToScores(kept) ?? kept, own, goal));
    }

    public static ScoreSteps Read(ModelReader reader, int classes) => reader.AtEnd ? None : new(
        reader.ReadInt(0, 1) == 1 ? Calibration.Read(reader, classes) : null,
        reader.ReadInt(0, 1) == 1 ? Threshold.Read(reader, classes) : null);

    public override Matrix ApplyToScores(Matrix scores) => calibration?.ApplyToScores(scores) ?? scores;

    /// <summary>With no step it writes nothing, so that such a classifier is saved as the first release saved it.</summary>
    public override void Write(ModelWriter writer)
    {
        foreach (var step in this == None ? [] : (Step?[])[calibration, threshold])
        {
            writer.Write([step is null ? 0 : 1]);
            step?.Write(writer);
        }
    }
}
