using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Biosweep.Storage;

/// <summary>Where everything lies in a store: a container for each site, and one for the platform.</summary>
internal static class Keys
{
    public const string Platform = "platform";
    public const string SitePrefix = "site-";

    /// <summary>The format version of the store as a whole.</summary>
    public const string Format = $"{Platform}/format.json";

    public const string Submissions = $"{Platform}/submissions/";
    public const string States = $"{Platform}/states/";

    /// <summary>An empty blob for each unfinished experiment, so that a silo finds them without reading every state.</summary>
    public const string Unfinished = $"{Platform}/unfinished/";

    /// <summary>An empty blob that asks the command which runs an embedded experiment to cancel it.</summary>
    public const string Cancellations = $"{Platform}/cancellations/";

    /// <summary>Researchers' own tables of features. Unlike all below, they cannot be computed again.</summary>
    public const string Inputs = $"{Platform}/inputs/";

    public const string Features = $"{Platform}/features/";
    public const string Tables = $"{Platform}/tables/";
    public const string Plans = $"{Platform}/plans/";
    public const string Units = $"{Platform}/units/";

    /// <summary>Those who may use a hub.</summary>
    public const string People = $"{Platform}/people.json";

    public const string Audit = $"{Platform}/audit/";

    /// <summary>Finishes the sentence "A name must be …".</summary>
    public const string NameRule = "1 to 50 lower-case letters and digits, with single hyphens between them";

    private static readonly SearchValues<char> KeyCharacters =
        SearchValues.Create("-./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    /// <summary>Whether a name can stand in a key or a container's name as it is.</summary>
    public static bool IsPlainName(string name) =>
        name.Length <= 50
        && name.Split('-').All(part => part.Length > 0 && part.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c)));

    /// <summary>A dataset's name as the store knows it, or null if no dataset can have this name.</summary>
    public static string? DatasetName(string typed) =>
        typed.ToLowerInvariant().Replace('_', '-') is var name && IsPlainName(name) ? name : null;

    public static bool IsHash(string? text) => text?.Length == 64 && text.All(char.IsAsciiHexDigitLower);

    public static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>
    /// A manifest may call a site anything. One with no plain name goes by a hash, too long to be another's name.
    /// </summary>
    public static string Container(string site) =>
        SitePrefix + (IsPlainName(site) ? site : Hash(Encoding.UTF8.GetBytes(site))[..56]);

    public static bool IsSite(string container) => container.StartsWith(SitePrefix, StringComparison.Ordinal);

    /// <summary>Whether a container is biosweep's. An account may hold others.</summary>
    public static bool IsOurs(string container) => container == Platform || IsSite(container);

    /// <summary>The name of a container's site or, if that is not plain, its hash.</summary>
    public static string SiteOf(string container) => container[SitePrefix.Length..];

    public static string Recordings(string container) => $"{container}/recordings/";

    public static string Recording(string site, string hash) => Recordings(Container(site)) + hash;

    /// <summary>A folder for each long recording, named by its hash.</summary>
    public static string Chunks(string container) => $"{container}/chunks/";

    public static string ChunksOf(string recording) => $"{Chunks(ContainerOf(recording))}{NameOf(recording)}/";

    /// <summary>Whether this, after <see cref="Chunks"/>, is a chunk's key.</summary>
    public static bool IsChunk(string path) =>
        path.Split('/') is [var hash, { Length: 32 } name] && IsHash(hash) && name.All(char.IsAsciiHexDigitLower);

    /// <summary>For a chunk, its recording's key. Any other key stays as it is.</summary>
    public static string OwnerOf(string key) =>
        key.Split('/', 3) is [var container, "chunks", var path] && IsChunk(path) ? Recordings(container) + path[..64] : key;

    /// <summary>A record for each upload under way, of the recordings that it needs.</summary>
    public static string Uploads(string container) => $"{container}/uploads/";

    /// <summary>An empty blob for each prune that is deleting the container's recordings.</summary>
    public static string Prunes(string container) => $"{container}/prunes/";

    public static string Datasets(string container) => $"{container}/datasets/";

    public static string Versions(string container, string dataset) => $"{Datasets(container)}{dataset}/";

    public static string Dataset(string container, string dataset, int version) =>
        string.Create(CultureInfo.InvariantCulture, $"{Versions(container, dataset)}{version:D6}.json");

    public static string Withdrawal(string container, string dataset, string what) =>
        $"{Versions(container, dataset)}withdrawn-{what}.json";

    /// <summary>Withdraws the versions up to <paramref name="through"/>.</summary>
    public static string WithdrawnDataset(string container, string dataset, int through) =>
        Withdrawal(container, dataset, through.ToString("D6", CultureInfo.InvariantCulture));

    /// <summary>Withdraws a subject, in any case and spacing, without spelling out the code.</summary>
    public static string WithdrawnSubject(string container, string dataset, string subject)
    {
        var code = string.Concat(
            subject.Where(c => !char.IsWhiteSpace(c) && char.GetUnicodeCategory(c) != UnicodeCategory.Format));
        return Withdrawal(
            container, dataset, Hash(Encoding.UTF8.GetBytes(Versions(container, dataset) + code.ToUpperInvariant())));
    }

    public static string WithdrawnColumn(string container, string dataset, string column) =>
        Withdrawal(container, dataset, $"column-{Hash(Encoding.UTF8.GetBytes(column))}");

    public static string Submission(string id) => $"{Submissions}{id}.json";

    public static string State(string id) => $"{States}{id}.json";

    public static string ContainerOf(string key) => key[..key.IndexOf('/', StringComparison.Ordinal)];

    /// <summary>The last part of a key, without its extension.</summary>
    public static string NameOf(string key) => Path.GetFileNameWithoutExtension(key[(key.LastIndexOf('/') + 1)..]);

    /// <summary>Whether a key can name nothing outside the store, on any file system.</summary>
    public static bool IsValid(string key) => key is [not ('.' or '/'), ..] and not [.., '/']
        && !key.AsSpan().ContainsAnyExcept(KeyCharacters)
        && !key.Contains("/.", StringComparison.Ordinal)
        && !key.Contains("//", StringComparison.Ordinal);

    public static string Checked(string key) => IsValid(key)
        ? key
        : throw new ArgumentException("A key holds only letters, digits, hyphens, dots and slashes.", nameof(key));

    /// <summary>Whether a key is an experiment's under the prefix, and not a file that another program left there.</summary>
    public static bool IsOfExperiment(string key, string prefix, string extension) =>
        NameOf(key) is { Length: >= 10 } id && id.All(char.IsAsciiHexDigitLower) && key == prefix + id + extension;
}
