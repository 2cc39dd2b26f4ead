namespace Biosweep.Studies.Manifests;

/// <summary>A row's cells by column, before they are checked.</summary>
internal sealed record ManifestEntry(int Line, Dictionary<string, string> Cells)
{
    /// <summary>Null where the cell is empty or there is no such column.</summary>
    public string? this[string column] => Cells.GetValueOrDefault(column) is { Length: > 0 } cell ? cell : null;
}
