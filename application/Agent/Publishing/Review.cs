using Biosweep.Application.Uploading;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Agent.Publishing;

/// <summary>What an agent would send now, and what it would not.</summary>
/// <param name="Files">The rows that are ready, each with the entry that describes it in the dataset.</param>
/// <param name="Held">The other rows.</param>
/// <param name="Draft">The version that the ready ones give.</param>
/// <param name="Identifiers">What looks as if it identifies people, and nobody has decided on.</param>
/// <param name="Warnings">Whatever else the site should know.</param>
internal sealed record Review(
    IReadOnlyList<CheckedFile> Files,
    IReadOnlyList<HeldRow> Held,
    SiteDraft Draft,
    IReadOnlyList<Notice> Identifiers,
    IReadOnlyList<Notice> Warnings)
{
    /// <summary>The files that the store lacks, or has in another form.</summary>
    public required IReadOnlyList<CheckedFile> ToSend { get; init; }
}

/// <summary>A row that is not published, and a sentence on why.</summary>
internal sealed record HeldRow(ManifestRow Row, string Reason)
{
    public const string Growing = "It is still being written.";

    public Problem Problem => new(Row.Place, $"{Row.File} is not published. {Reason}");
}
