using System.Globalization;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Datasets;

/// <summary>
/// One site's versions of one dataset, and its withdrawals. A withdrawal takes effect by its key alone, so it costs no reading
/// and, since a site cannot delete, neither damage nor an upload can undo it.
/// </summary>
internal sealed class DatasetHistory
{
    private readonly HashSet<string> _subjects = [];
    private readonly List<string> _withdrawals = [];
    private readonly List<StoredVersion> _stored = [];

    /// <param name="container">The site's container.</param>
    /// <param name="name">The dataset.</param>
    /// <param name="blobs">Its blobs. A site may put others among them, which are ignored.</param>
    public DatasetHistory(string container, string name, IEnumerable<BlobEntry> blobs)
    {
        (Container, Name) = (container, name);
        foreach (var blob in blobs)
        {
            var last = Keys.NameOf(blob.Key).Split('-')[^1];
            var isNumber = int.TryParse(last, NumberStyles.None, CultureInfo.InvariantCulture, out var version);
            if (isNumber && blob.Key == Keys.Dataset(container, name, version))
            {
                _stored.Add(new(this, version, blob));
            }
            else if (isNumber && blob.Key == Keys.WithdrawnDataset(container, name, version))
            {
                WithdrawnThrough = Math.Max(WithdrawnThrough, version);
                _withdrawals.Add(blob.Key);
            }
            else if (Keys.IsHash(last) && blob.Key == Keys.Withdrawal(container, name, last))
            {
                _subjects.Add(blob.Key);
                _withdrawals.Add(blob.Key);
            }
        }

        _stored.Sort((a, b) => a.Version.CompareTo(b.Version));
    }

    public string Container { get; }

    public string Name { get; }

    /// <summary>The site's name or, if that is not plain, its hash.</summary>
    public string Site => Container[Keys.SitePrefix.Length..];

    /// <summary>The versions up to this one were withdrawn; 0 if none was.</summary>
    public int WithdrawnThrough { get; }

    /// <summary>The keys of all the withdrawals.</summary>
    public IReadOnlyList<string> Withdrawals => _withdrawals;

    /// <summary>Every version in the store, the oldest first.</summary>
    public IReadOnlyList<StoredVersion> Stored => _stored;

    /// <summary>Those that were not withdrawn.</summary>
    public IEnumerable<StoredVersion> Current => _stored.Where(stored => stored.Version > WithdrawnThrough);

    public StoredVersion? Latest => Current.LastOrDefault();

    /// <summary>No number is used twice, even once its version has been pruned.</summary>
    public int LastNumber => Latest?.Version ?? WithdrawnThrough;

    /// <summary>The histories among one container's blobs, by name.</summary>
    public static IEnumerable<DatasetHistory> In(IReadOnlyList<BlobEntry> blobs) => blobs
        .GroupBy(blob => blob.Key.Split('/') is [_, _, var name, _] && Keys.IsPlainName(name) ? name : null)
        .Where(dataset => dataset.Key is not null)
        .OrderBy(dataset => dataset.Key, StringComparer.Ordinal)
        .Select(dataset => new DatasetHistory(dataset.First().Key.Split('/')[0], dataset.Key!, dataset))
        .Where(history => history._stored.Count + history._withdrawals.Count > 0);

    public bool HasWithdrawn(string subject) =>
        _subjects.Count > 0 && _subjects.Contains(Keys.WithdrawnSubject(Container, Name, subject));

    /// <summary>What to tell someone who uploads a withdrawn subject.</summary>
    public string Refusal(string subject) =>
        $"Subject {subject} was withdrawn from {Name} at {Site}, and cannot come back. Remove those rows from the manifest.";
}

/// <summary>A version of a dataset in the store, not yet read.</summary>
internal sealed record StoredVersion(DatasetHistory History, int Version, BlobEntry Blob)
{
    public string Name => History.Name;

    public string Key => Blob.Key;

    public DateTimeOffset Written => Blob.Written;
}
