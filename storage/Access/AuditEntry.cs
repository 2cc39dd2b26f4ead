namespace Biosweep.Storage.Access;

/// <summary>Something that a person did or was refused. It holds no token, no subject's code and no free text.</summary>
/// <param name="Time">When.</param>
/// <param name="User">Who.</param>
/// <param name="Action">What, such as <c>upload</c> or <c>results</c>.</param>
/// <param name="Allowed">False for a refusal.</param>
internal sealed record AuditEntry(DateTimeOffset Time, string User, string Action, bool Allowed)
{
    public string? Experiment { get; init; }

    public IReadOnlyList<AuditedDataset> Datasets { get; init; } = [];

    /// <summary>A few words of biosweep's own: whom a grant is for, or why something was refused.</summary>
    public string? Detail { get; init; }
}

/// <summary>A dataset, with the site and version where the action concerns one.</summary>
internal sealed record AuditedDataset(string Name, string? Site = null, int? Version = null)
{
    public override string ToString() =>
        Name + (Site is null ? "" : $" at {Site}") + (Version is null ? "" : Sentence.Of($" v{Version}"));
}

/// <summary>Which entries are wanted. A null keeps all.</summary>
internal sealed record AuditFilter(string? User = null, string? Dataset = null, DateTimeOffset? Since = null)
{
    public bool Keeps(AuditEntry entry) =>
        (User is null || string.Equals(entry.User, User, StringComparison.OrdinalIgnoreCase))
        && (Dataset is null || entry.Datasets.Any(dataset => dataset.Name == Keys.DatasetName(Dataset)))
        && !(entry.Time < Since);
}
