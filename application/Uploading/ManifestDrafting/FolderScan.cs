using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Quality;
using Biosweep.Studies;

namespace Biosweep.Application.Uploading.ManifestDrafting;

/// <summary>Finds the recordings under a folder by reading its files, since an extension says little.</summary>
internal static class FolderScan
{
    /// <summary>The recordings in ordinal order, and "name: reason" for each other file that is no part of one.</summary>
    public static (List<FoundFile> Files, List<string> PassedOver) Run(string folder)
    {
        var names = BidsFolder.WithoutSideFiles([.. Names(new(folder), "").Order(StringComparer.Ordinal)]);
        var parts = names.AsParallel().SelectMany(name => RecordingFile.Companions(Path.Combine(folder, name))).ToHashSet();

        // A WFDB header does not name its annotation files, which share its name.
        var records = names.Where(IsHeader).Select(Stem).ToHashSet();
        names.RemoveAll(name =>
            parts.Contains(Path.GetFullPath(Path.Combine(folder, name))) || (!IsHeader(name) && records.Contains(Stem(name))));

        var found = new FoundFile?[names.Count];
        var reasons = new string?[names.Count];
        Parallel.For(0, names.Count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            try
            {
                found[i] = Read(folder, names[i]);
            }
            catch (RecordingFormatException fault) when (fault.Reason.Contains(Column.Rate, StringComparison.Ordinal))
            {
                // The reader asks for the very column that the user is about to fill in.
                found[i] = new(names[i], HasRate: false, HasBeats: false);
            }
            catch (RecordingFormatException fault) when (!MachineFault.IsBehind(fault))
            {
                reasons[i] = $"{names[i]}: {fault.Reason}";
            }
        });
        return ([.. found.OfType<FoundFile>()], [.. reasons.OfType<string>()]);
    }

    // Linked folders are not entered, since they can form a loop.
    private static IEnumerable<string> Names(DirectoryInfo folder, string prefix) =>
        folder.EnumerateFileSystemInfos("*", new EnumerationOptions())
            .Where(entry => entry.Name is not (['.', ..] or ['~', '$', ..] or "__MACOSX" or "Thumbs.db" or "desktop.ini"))
            .SelectMany(entry => entry switch
            {
                DirectoryInfo { LinkTarget: null } inner => Names(inner, $"{prefix}{inner.Name}/"),
                _ => [prefix + entry.Name],
            });

    private static FoundFile Read(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        var recording = RecordingFile.Read(path);
        var hasRate = recording.Channels.All(channel => channel.Rate is not null);
        return new(name, hasRate, recording.Annotations?.Any(annotation => annotation.IsBeat) == true)
        {
            HasEvents = recording.Events.Count > 0 || recording.Channels.Any(one => ChannelRoles.Of(one) == ChannelRole.Label),
            Comments = IsHeader(name) ? ChallengeComments.Read(path) : null,
        };
    }

    private static bool IsHeader(string name) => name.EndsWith(".hea", StringComparison.OrdinalIgnoreCase);

    private static string Stem(string name) => Path.ChangeExtension(name, null);
}

/// <summary>A recording, named relative to the folder with forward slashes.</summary>
internal sealed record FoundFile(string Name, bool HasRate, bool HasBeats)
{
    /// <summary>Whether it has markers or a channel of labels.</summary>
    public bool HasEvents { get; init; }

    public ChallengeComments? Comments { get; init; }
}
