using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Models;

/// <summary>What one grid point made of the test rows.</summary>
/// <param name="Scores">A row for each test row and a column for each class. The highest wins, and the first on a tie.</param>
/// <param name="Importance">A value for each column of the input (0 if screened out), or null if the model has none.</param>
public sealed record Prediction(Matrix Scores, double[]? Importance)
{
    /// <summary>If given, it decides between the two classes in place of the higher score.</summary>
    internal Threshold? Threshold { get; init; }
}
