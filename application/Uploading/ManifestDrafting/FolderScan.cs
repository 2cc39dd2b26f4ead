using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies;

namespace Biosweep.Application.Uploading.ManifestDrafting;

/// <summary>Finds the recordings under a folder by reading its files, since an extension says little.</summary>
internal static class FolderScan
{
    /// <summary>The recordings in ordinal order, and "name: reason" for each other file that is no part of one.</summary>
    public static (List<FoundFile> Files, List<string> PassedOver) Run(string folder)
    {
        var names = Names(new(folder), "").Order(StringComparer.Ordinal).ToList();
        var headers = names.FindAll(IsHeader);
        var parts = headers.SelectMany(header => NamedIn(folder, header)).ToHashSet();
        var records = headers.Select(Stem).ToHashSet();
        names.RemoveAll(name => parts.Contains(name) || (!IsHeader(name) && records.Contains(Stem(name))));

        var found = new FoundFile?[names.Count];
        var reasons = new string?[names.Count];
        Parallel.For(0, names.Count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            try
            {
                var recording = RecordingFile.Read(Path.Combine(folder, names[i]));
                var hasRate = recording.Channels.All(channel => channel.Rate is not null);
                found[i] = new(names[i], hasRate, recording.Annotations?.Any(annotation => annotation.IsBeat) == true);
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

    /// <summary>
    /// The signal files and segments of a WFDB record: each line of its header after the first starts with one.
    /// </summary>
    private static IEnumerable<string> NamedIn(string folder, string header)
    {
        try
        {
            var prefix = header[..(header.LastIndexOf('/') + 1)];
            return TextFile.ReadAllText(Path.Combine(folder, header), Limits.HeaderBytes)
                .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Where(line => !line.StartsWith('#'))
                .Skip(1)
                .Select(line => prefix + line.Split(' ', '\t')[0])
                .SelectMany(name => new[] { name, $"{name}.hea" })
                .Where(name => name != header);
        }
        catch (RecordingFormatException)
        {
            // Reading it as a recording reports the fault.
            return [];
        }
    }

    private static bool IsHeader(string name) => name.EndsWith(".hea", StringComparison.OrdinalIgnoreCase);

    private static string Stem(string name) => Path.ChangeExtension(name, null);
}

/// <summary>A recording, named relative to the folder with forward slashes.</summary>
internal sealed record FoundFile(string Name, bool HasRate, bool HasBeats);
