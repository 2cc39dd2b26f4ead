using Biosweep.Studies.Datasets;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Housekeeping;

/// <summary>One person, followed through a dataset's versions by code and by the content of their recordings.</summary>
/// <param name="Codes">Every spelling of every code that they had. Empty if no version has the code.</param>
/// <param name="Recordings">The hashes of their recordings.</param>
/// <param name="Reassigned">Other subjects, to whom the latest version gives recordings that were once theirs.</param>
internal sealed record SubjectTrace(string[] Codes, string[] Recordings, string[] Reassigned)
{
    /// <summary>Two codes are one person's if they have a recording in common and no version lists both.</summary>
    public static SubjectTrace Of(string code, IReadOnlyList<IReadOnlyList<DatasetEntry>> versions)
    {
        var byCode = versions.SelectMany((entries, version) => entries.Select(entry => (Version: version, Entry: entry)))
            .ToLookup(line => Spelling.Fold(line.Entry.Subject));
        HashSet<string> codes = [];
        HashSet<string> hashes = [];
        HashSet<int> listedIn = [];
        for (var next = Spelling.Fold(code); next is not null; next = byCode.FirstOrDefault(IsSamePerson)?.Key)
        {
            codes.Add(next);
            hashes.UnionWith(byCode[next].Select(line => line.Entry).Hashes());
            listedIn.UnionWith(byCode[next].Select(line => line.Version));
        }

        var isOwn = (versions.Count > 0 ? versions[^1] : []).ToLookup(entry => codes.Contains(Spelling.Fold(entry.Subject)));
        var reassigned = isOwn[false].Hashes().Intersect(hashes).Except(isOwn[true].Hashes()).ToHashSet();
        var newOwners = isOwn[false].Where(entry => entry.Content is { } content && reassigned.Contains(content.Hash));
        return new(
            [.. codes.SelectMany(own => byCode[own]).Select(line => line.Entry.Subject).Distinct()],
            [.. hashes.Except(reassigned)],
            [.. newOwners.Select(entry => entry.Subject).Distinct()]);

        bool IsSamePerson(IGrouping<string, (int Version, DatasetEntry Entry)> lines) =>
            !lines.Any(line => listedIn.Contains(line.Version)) && hashes.Overlaps(lines.Select(line => line.Entry).Hashes());
    }

    public bool Matches(DatasetEntry entry) =>
        Recordings.Contains(entry.Content?.Hash) || Codes.Any(code => Spelling.Fold(code) == Spelling.Fold(entry.Subject));
}
