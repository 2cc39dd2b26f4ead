using System.Globalization;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Text;

namespace Biosweep.Storage.Datasets;

/// <summary>
/// One site's versions of one dataset, and its withdrawals. A code, a column or the dataset is withdrawn by a key alone, so,
/// since a site cannot delete, neither damage nor an upload can undo that.
/// </summary>
internal sealed class DatasetHistory
{
    private readonly HashSet<string> _subjects = [];
    private readonly HashSet<string> _columns = [];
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
            if (IsVersionKey(blob.Key))
            {
                _stored.Add(new(this, version, blob));
            }
            else if (isNumber && blob.Key == Keys.WithdrawnDataset(container, name, version))
            {
                WithdrawnThrough = Math.Max(WithdrawnThrough, version);
            }
            else if (Keys.IsHash(last) && blob.Key == Keys.Withdrawal(container, name, last))
            {
                _subjects.Add(blob.Key);
            }
            else if (Keys.IsHash(last) && blob.Key == Keys.Withdrawal(container, name, $"column-{last}"))
            {
                _columns.Add(blob.Key);
            }
        }

        _stored.Sort((a, b) => a.Version.CompareTo(b.Version));
    }

    public string Container { get; }

    public string Name { get; }

    /// <inheritdoc cref="Keys.SiteOf"/>
    public string Site => Keys.SiteOf(Container);

    /// <summary>The versions up to this one were withdrawn; 0 if none was.</summary>
    public int WithdrawnThrough { get; }

    /// <summary>The keys of the subjects' withdrawals.</summary>
    public IReadOnlyCollection<string> SubjectWithdrawals => _subjects;

    /// <summary>The hashes of the recordings that this dataset may not list, under any code or file name.</summary>
    public HashSet<string> WithdrawnRecordings { get; } = [];

    /// <summary>Set if a newer biosweep wrote one of the withdrawals, so that it is unknown what is withdrawn.</summary>
    public NewerFormatException? NewerWithdrawal { get; set; }

    public bool HasWithdrawnColumns => _columns.Count > 0;

    public bool HasWithdrawals => Withdrawals > 0;

    /// <summary>Rises with each withdrawal, so it tells whether what was read earlier still holds.</summary>
    public long Withdrawals => (long)WithdrawnThrough + _subjects.Count + _columns.Count + WithdrawnRecordings.Count;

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
        .Where(history => history._stored.Count > 0 || history.HasWithdrawals);

    public bool IsVersionKey(string key) =>
        int.TryParse(Keys.NameOf(key), NumberStyles.None, CultureInfo.InvariantCulture, out var version)
        && key == Keys.Dataset(Container, Name, version);

    /// <summary>A key is of the code as the dataset spelt it, so each spelling that means the same is tried.</summary>
    public bool HasWithdrawn(string subject) =>
        _subjects.Count > 0
            && Spelling.Forms(subject).Any(code => _subjects.Contains(Keys.WithdrawnSubject(Container, Name, code)));

    public bool HasWithdrawn(string subject, string? hash) =>
        HasWithdrawn(subject) || (hash is not null && WithdrawnRecordings.Contains(hash));

    public bool HasWithdrawnColumn(string column) =>
        _columns.Count > 0 && _columns.Contains(Keys.WithdrawnColumn(Container, Name, column));
}

/// <summary>A version of a dataset in the store, not yet read.</summary>
internal sealed record StoredVersion(DatasetHistory History, int Version, BlobEntry Blob)
{
    public string Name => History.Name;

    public string Key => Blob.Key;

    public DateTimeOffset Written => Blob.Written;
}
