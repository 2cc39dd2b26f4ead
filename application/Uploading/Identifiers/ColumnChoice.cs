using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Uploading.Identifiers;

/// <summary>The manifest's columns that the user chose to leave out, or to send although they look like identifiers.</summary>
internal sealed class ColumnChoice(IEnumerable<string> drop, IEnumerable<string> keep)
{
    private readonly HashSet<string> _drop = [.. drop.Select(ColumnSpelling.NameOf)];
    private readonly HashSet<string> _keep = [.. keep.Select(ColumnSpelling.NameOf)];

    public static ColumnChoice None { get; } = new([], []);

    public IReadOnlySet<string> Dropped => _drop;

    public IReadOnlySet<string> Kept => _keep;

    public bool IsEmpty => _drop.Count + _keep.Count == 0;

    public bool DropsAny => _drop.Count > 0;

    public bool Drops(string column) => _drop.Contains(column);

    public bool IsDecided(string column) => _drop.Contains(column) || _keep.Contains(column);

    public ManifestRow Apply(ManifestRow row) =>
        _drop.Count == 0 ? row : row with { Columns = row.Columns.Where(cell => !Drops(cell.Key)).ToDictionary() };

    /// <summary>A misspelt name is refused, or the column would be sent after all.</summary>
    public IEnumerable<Problem> Check(IReadOnlyList<string> columns) =>
    [
        .. _drop.Intersect(_keep).Select(name => new Problem("", $"Column {name} cannot be both dropped and kept.")),
        .. _drop.Intersect(Column.Known).Select(name => new Problem(
            "--drop-column", $"Column {name} is needed. If it identifies people, change its cells to codes.")),
        .. _drop.Union(_keep).Except(columns).Select(name => new Problem(
            Drops(name) ? "--drop-column" : "--keep-column", $"There is no column {name}. {Spelling.Hint(name, columns)}")),
    ];
}
