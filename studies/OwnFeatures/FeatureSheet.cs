using Biosweep.Learning;
using Biosweep.Studies.Manifests;

namespace Biosweep.Studies.OwnFeatures;

/// <summary>A researcher's table of features, as far as a study uses it.</summary>
/// <param name="Name">Its name under <c>tables</c>.</param>
/// <param name="Path">Its file, as the study spells it.</param>
/// <param name="Key">What tells the lines of one file apart.</param>
/// <param name="Columns">The features, each after the table's name.</param>
/// <param name="Lines">In the file's order.</param>
/// <param name="Values">A row for each line, with NaN for a blank.</param>
internal sealed record FeatureSheet(
    string Name, string Path, RowKey Key, IReadOnlyList<string> Columns, IReadOnlyList<SheetLine> Lines, Matrix Values)
{
    /// <summary>The recordings that its lines name, if it also stands for a manifest.</summary>
    public Manifest? Manifest { get; init; }
}

/// <summary>Which row a line of a table belongs to.</summary>
/// <param name="Number">Its line in the file.</param>
/// <param name="Site">Null where the table has no such column.</param>
/// <param name="File">The recording, as it was written.</param>
/// <param name="Place">Its value of the table's <see cref="RowKey"/>; NaN for a blank.</param>
internal sealed record SheetLine(int Number, string? Site, string File, double Place);

/// <summary>What tells the lines of one file apart. The numbers are stored.</summary>
internal enum RowKey
{
    /// <summary>A file has one line, which holds for all of its rows.</summary>
    None = 0,

    Seconds = 1,
    Sample = 2,

    /// <summary>Only their order, where the table is its own manifest and gives no times.</summary>
    Line = 3,
}
