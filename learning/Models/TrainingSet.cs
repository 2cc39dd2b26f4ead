using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models;

/// <summary>Rows to learn from.</summary>
/// <param name="Rows">Finite features.</param>
/// <param name="Labels">Each row's class, as an index into <paramref name="Classes"/>.</param>
/// <param name="Classes">The classes' names. A class may have no row, and then scores 0.</param>
public sealed record TrainingSet(Matrix Rows, ReadOnlyMemory<int> Labels, IReadOnlyList<string> Classes)
{
    /// <summary>A copy of the given rows, in the given order.</summary>
    public TrainingSet TakeRows(ReadOnlySpan<int> rows) =>
        this with { Rows = Rows.TakeRows(rows), Labels = Indexes.Pick(Labels.Span, rows) };
}
