using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;
using static Biosweep.Wording;

namespace Biosweep.Application.Housekeeping;

/// <summary>Takes a site's dataset, or a subject or column of it, out of use. Pruning then removes the data.</summary>
internal sealed class Withdrawer(Destination destination)
{
    private readonly DatasetRepository _repository = new(destination.Store);
    private readonly Withdrawals _withdrawals = new(destination.Store);

    public async Task<WithdrawalResult> WithdrawDatasetAsync(string dataset, CancellationToken cancellation)
    {
        var history = await FindAsync(dataset, cancellation);
        return Result(history, subject: null, isNew: await _withdrawals.WithdrawDatasetAsync(history, cancellation));
    }

    /// <summary>Withdraws a person from every version, past and future, under every code that they had.</summary>
    public async Task<WithdrawalResult> WithdrawSubjectAsync(string dataset, string code, CancellationToken cancellation)
    {
        var history = await FindAsync(dataset, cancellation);
        var versions = (await VersionsAsync(history.Stored, cancellation)).ConvertAll(version => version.Stored.Entries);
        var subject = SubjectTrace.Of(code, versions);
        if (subject.Codes.Length == 0 && !history.HasWithdrawn(code))
        {
            var hint = Spelling.Suggest(code, versions.SelectMany(entries => entries).Select(entry => entry.Subject).Distinct());
            throw new InputException("--subject", $"{history.Name} at {history.Site} has no subject {code}.{hint}");
        }

        var elsewhere = await ElsewhereAsync(history, subject with { Codes = [code, .. subject.Codes] }, cancellation);
        var keptIn = elsewhere.Where(lines => lines.Hashes().Intersect(subject.Recordings).Any()).Select(lines => lines.Key);
        foreach (var own in subject.Codes.Where(own => !history.HasWithdrawn(own)))
        {
            var key = Keys.WithdrawnSubject(history.Container, history.Name, own);
            await _withdrawals.WriteAsync(key, new(subject.Recordings, [.. keptIn]), cancellation);
        }

        await _withdrawals.ApplyAsync(history, cancellation);
        return Result(history, code, isNew: !history.HasWithdrawn(code)) with { Warnings = [.. Warn(code, subject, elsewhere)] };
    }

    /// <summary>Removes a column from every stored version, and keeps it out of later ones.</summary>
    public async Task<WithdrawalResult> WithdrawColumnAsync(string dataset, string typed, CancellationToken cancellation)
    {
        var (history, column) = (await FindAsync(dataset, cancellation), ColumnSpelling.NameOf(typed));
        var isNew = !history.HasWithdrawnColumn(column);
        if (isNew)
        {
            var known = (await VersionsAsync(history.Stored, cancellation)).SelectMany(version => version.Stored.ColumnNames());
            if (Column.Known.Contains(column) || !known.Contains(column))
            {
                throw new InputException("--column", Column.Known.Contains(column)
                    ? $"A dataset cannot do without its column {column}."
                    : $"{history.Name} at {history.Site} has no column {typed}. {Spelling.Hint(typed, known)}");
            }

            await _withdrawals.WriteAsync(Keys.WithdrawnColumn(history.Container, history.Name, column), new([]), cancellation);
        }

        await _withdrawals.ApplyAsync(history, cancellation);
        return Result(history, subject: null, isNew) with { Column = column };
    }

    private static IEnumerable<Notice> Warn(string code, SubjectTrace subject, ILookup<string, DatasetEntry> elsewhere)
    {
        if (subject.Codes.Where(own => Spelling.Fold(own) != Spelling.Fold(code)).ToList() is { Count: > 0 } aliases)
        {
            yield return new("alias", $"Other versions list the same recordings as {Few(aliases)}, so that is withdrawn too.");
        }

        if (subject.Reassigned.Length > 0)
        {
            yield return new("reassigned", $"Recordings that were once listed as {code} now belong to {Few(subject.Reassigned)}, "
                + "and stay. If it is one person, withdraw that code too.");
        }

        foreach (var other in elsewhere)
        {
            yield return new("elsewhere", $"The site's dataset {other.Key} has a subject "
                + $"{Few(other.Select(entry => entry.Subject).Distinct())} with the same code or recordings. "
                + "If it is one person, withdraw both.");
        }
    }

    private WithdrawalResult Result(DatasetHistory history, string? subject, bool isNew) =>
        new(history.Name, destination.Site ?? history.Site, subject, !isNew);

    /// <summary>By dataset, the lines of the site's other datasets that have the subject's code or recordings.</summary>
    private async Task<ILookup<string, DatasetEntry>> ElsewhereAsync(
        DatasetHistory history, SubjectTrace subject, CancellationToken cancellation)
    {
        var others = (await _repository.HistoriesInAsync(history.Container, cancellation)).Where(one => one.Name != history.Name);
        return (await VersionsAsync([.. others.SelectMany(other => other.Current)], cancellation))
            .SelectMany(version => version.Manifest.Entries.Where(subject.Matches).Select(entry => (version.Name, Entry: entry)))
            .ToLookup(line => line.Name, line => line.Entry);
    }

    // Damage to one version must not stand in the way of a withdrawal.
    private async Task<List<DatasetVersion>> VersionsAsync(IReadOnlyList<StoredVersion> stored, CancellationToken cancellation) =>
    [
        .. (await Concurrently.MapAsync(stored, atOnce: 4, one => _repository.TryReadAsync(one, cancellation), cancellation))
            .OfType<DatasetVersion>(),
    ];

    private async Task<DatasetHistory> FindAsync(string typed, CancellationToken cancellation)
    {
        var all = await _repository.HistoriesAsync(null, destination.Site, cancellation);
        var where = destination.Site is { } site ? $" at {site}" : "";
        return all.Where(history => history.Name == Keys.DatasetName(typed)).ToList() switch
        {
            [var only] => only,
            [] => throw new InputException("", $"There is no dataset {typed}{where}. "
                + Spelling.Hint(typed, all.Select(history => history.Name))),
            var several => throw new InputException(
                "--site",
                $"Several sites have {typed}. Name one of {string.Join(", ", several.Select(history => history.Site))}."),
        };
    }
}

internal sealed record WithdrawalResult(string Dataset, string Site, string? Subject, bool AlreadyWithdrawn)
{
    public string? Column { get; init; }

    public IReadOnlyList<Notice> Warnings { get; init; } = [];
}
