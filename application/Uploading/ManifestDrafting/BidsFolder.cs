using System.Text.RegularExpressions;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Uploading.ManifestDrafting;

/// <summary>What the names and tables of a folder laid out after the Brain Imaging Data Structure say.</summary>
internal static partial class BidsFolder
{
    private const string Description = "dataset_description.json";
    private const string Participants = "participants.tsv";

    // Subjects and sessions keep their prefixes, as in the names of their folders and in participants.tsv.
    private static readonly (string Key, string Column, bool KeepsKey)[] Entities =
        [("sub", Column.Subject, true), ("ses", "session", true), ("task", "task", false), ("run", "run", false)];

    /// <summary>Leaves out the tables that describe recordings, and all of a dataset but its subjects' folders.</summary>
    public static List<string> WithoutSideFiles(List<string> names)
    {
        var roots = names.Where(name => Path.GetFileName(name) == Description).Select(name => name[..^Description.Length])
            .Where(root => names.Exists(name => name.StartsWith($"{root}sub-", StringComparison.Ordinal)))
            .ToList();
        return names.FindAll(name => !SideFile().IsMatch(Path.GetFileName(name)) && roots.TrueForAll(root =>
            !name.StartsWith(root, StringComparison.Ordinal) || name.StartsWith($"{root}sub-", StringComparison.Ordinal)));
    }

    /// <summary>The columns that the names and the table of participants give; null unless every name is a BIDS name.</summary>
    public static List<DraftColumn>? Guess(string folder, List<string> names, IProgress<ProgressUpdate> progress)
    {
        if (!names.TrueForAll(name => DataFile().IsMatch(Path.GetFileName(name))))
        {
            return null;
        }

        // Folders above the subjects' own may stand for sites or classes.
        var above = names.ConvertAll(name => name[..SubjectPart().Match(name).Index]);
        var tables = above.Distinct().ToDictionary(root => root, root => ReadParticipants(folder, root + Participants, progress));
        var people = names.Zip(above, (name, root) => tables[root].GetValueOrDefault(Entity(name, "sub", keepsKey: true)) ?? [])
            .ToList();
        IEnumerable<DraftColumn> columns =
        [
            .. Entities.Select(entity => new DraftColumn(
                entity.Column, names.ConvertAll(name => Entity(name, entity.Key, entity.KeepsKey)),
                "from the files' BIDS names.")),
            .. people.SelectMany(person => person.Keys).Distinct()
                .Where(name => name is not ("" or Column.File or Column.Rate or Column.Annotations))
                .Select(name => DraftColumn.Copied(name, people.Select(person => person.GetValueOrDefault(name)), Participants)),
            .. FolderLayout.Guess(above),
        ];
        return [.. columns.Where(column => column.Cells.Any(cell => cell.Length > 0)).DistinctBy(column => column.Name)];
    }

    private static string Entity(string name, string key, bool keepsKey) =>
        Array.Find(Path.GetFileName(name).Split('_'), part => part.StartsWith($"{key}-", StringComparison.Ordinal)) is { } found
            ? found[(keepsKey ? 0 : key.Length + 1)..]
            : "";

    /// <summary>Each participant's cells by column.</summary>
    private static Dictionary<string, Dictionary<string, string>> ReadParticipants(
        string folder, string name, IProgress<ProgressUpdate> progress)
    {
        const string Id = "participant_id";
        var (path, people) = (Path.Combine(folder, name), new Dictionary<string, Dictionary<string, string>>());
        try
        {
            var rows = File.Exists(path) ? TextTable.Read(path) : [];
            var headings = rows.Take(1).SelectMany(row => row.Cells).Select(ColumnSpelling.NameOf).ToList();
            foreach (var row in rows.Skip(1))
            {
                var cells = headings.Zip(row.Cells)
                    .Where(cell => cell.Second is not ("n/a" or "N/A"))
                    .DistinctBy(cell => cell.First)
                    .ToDictionary();
                if (!cells.Remove(Id, out var id)
                    || !people.TryAdd(id.StartsWith("sub-", StringComparison.Ordinal) ? id : $"sub-{id}", cells))
                {
                    progress.Warn($"Left out {name}: line {row.Line} needs a {Id} of its own.");
                    return [];
                }
            }
        }
        catch (RecordingFormatException fault)
        {
            progress.Warn($"Left out {name}: {fault.Reason}");
        }

        return people;
    }

    [GeneratedRegex(@"^participants\.(tsv|json)$|^(sub|task)-.*\.json$"
        + @"|^(sub|task)-.*_(events|physioevents|channels|electrodes|scans|sessions|beh|stim)\.tsv(\.gz)?$")]
    private static partial Regex SideFile();

    [GeneratedRegex(@"^sub-[A-Za-z0-9+]+(_[a-z]+-[A-Za-z0-9+]+)*_(emg|ecg|eeg|ieeg|physio)\.")]
    private static partial Regex DataFile();

    [GeneratedRegex("(?<=^|/)sub-")]
    private static partial Regex SubjectPart();
}
