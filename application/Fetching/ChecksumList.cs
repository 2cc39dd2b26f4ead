using System.Text.RegularExpressions;

namespace Biosweep.Application.Fetching;

/// <summary>The SHA-256 list that PhysioNet publishes with each version of a database.</summary>
internal static partial class ChecksumList
{
    public const string FileName = "SHA256SUMS.txt";

    /// <summary>The header, signals and annotations of every record at the top of the database, in order of name.</summary>
    public static List<PublishedFile> RecordFiles(string text)
    {
        var files = Entry().Matches(text)
            .Select(match => new PublishedFile(match.Groups["name"].Value, match.Groups["hash"].Value.ToLowerInvariant()))
            .DistinctBy(file => file.Name, StringComparer.OrdinalIgnoreCase)
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .ToList();
        var names = files.Select(file => file.Name).ToHashSet();
        return files.FindAll(file => names.Contains($"{file.Record}.hea") && names.Contains($"{file.Record}.dat"));
    }

    // A name has no slash, colon or second dot, so none that the server sends can lead out of the folder.
    [GeneratedRegex(
        @"^(?<hash>[0-9a-fA-F]{64}) [ *]?(\./)?(?<name>[A-Za-z0-9_]{1,64}\.(hea|dat|atr))\r?$", RegexOptions.Multiline)]
    private static partial Regex Entry();
}

internal sealed record PublishedFile(string Name, string Hash)
{
    public string Record => Path.GetFileNameWithoutExtension(Name);

    public bool IsHeader => Name.EndsWith(".hea", StringComparison.Ordinal);
}
