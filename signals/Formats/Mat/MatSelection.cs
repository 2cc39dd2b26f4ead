using Biosweep.Signals.Formats.Arrays;

namespace Biosweep.Signals.Formats.Mat;

/// <summary>Which variables and fields of a MAT file to read, for a format that knows their names.</summary>
/// <param name="Names">Null for all.</param>
/// <param name="JoinsPages">Whether the pages of a three-dimensional array are laid side by side, as one matrix.</param>
internal sealed record MatSelection(string[]? Names = null, bool JoinsPages = false)
{
    public bool Wants(VariablePath path) => Names?.Contains(path.Name) ?? true;

    public long[] Shape(long[] sides) =>
        JoinsPages && sides is [var rows, var columns, var pages] ? [rows, columns * pages] : sides;
}
