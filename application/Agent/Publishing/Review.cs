using Biosweep.Application.Uploading;
using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Agent.Publishing;

/// <summary>What an agent would send now, and what it would not.</summary>
/// <param name="Request">The columns and markers that were chosen.</param>
/// <param name="Files">The rows that are ready, each with the entry that describes it in the dataset.</param>
/// <param name="Held">The other rows.</param>
/// <param name="Draft">The version that the ready ones give.</param>
/// <param name="Suspects">What looks as if it identifies people.</param>
/// <param name="Warnings">Whatever else the site should know.</param>
internal sealed record Review(
    UploadRequest Request,
    IReadOnlyList<CheckedFile> Files,
    IReadOnlyList<HeldRow> Held,
    SiteDraft Draft,
    IReadOnlyList<Suspect> Suspects,
    IReadOnlyList<Notice> Warnings)
{
    /// <summary>The files that the store lacks, or has in another form.</summary>
    public required IReadOnlyList<CheckedFile> ToSend { get; init; }

    /// <summary>Every column of the manifest that may be left out.</summary>
    public required IReadOnlyList<string> Columns { get; init; }

    /// <summary>The texts of the files' markers that are sent only if they are named.</summary>
    public required IReadOnlyList<string> Markers { get; init; }

    public IEnumerable<Suspect> Undecided => Suspects.Where(suspect => !Request.Columns.IsDecided(suspect.Column));

    /// <summary>Changes with anything that would be sent.</summary>
    public string Digest => Keys.Hash(DatasetRepository.Encode(Draft.Manifest));
}

/// <summary>A row that is not published, and a sentence on why.</summary>
internal sealed record HeldRow(ManifestRow Row, string Reason)
{
    public bool IsGrowing { get; init; }

    public Problem Problem => new(Row.Place, $"{Row.File} is not published. {Reason}");
}
