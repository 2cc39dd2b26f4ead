using System.Text.Json.Serialization;
using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Housekeeping;

/// <summary>Takes a site's dataset, or one subject of it, out of use. Pruning then removes the data.</summary>
internal static class Withdrawer
{
    public static async Task<WithdrawalResult> WithdrawAsync(
        Destination destination, string dataset, string? subject, CancellationToken cancellation)
    {
        var (history, withdrawals) = (await FindAsync(destination, dataset, cancellation), new Withdrawals(destination.Store));
        var isNew = subject is null
            ? await withdrawals.WithdrawDatasetAsync(history, cancellation)
            : await withdrawals.WithdrawSubjectAsync(history, subject, cancellation);
        var others = subject is null ? [] : await withdrawals.OtherDatasetsWithAsync(history, subject, cancellation);
        return new(history.Name, destination.Site ?? history.Site, subject, !isNew, others);
    }

    private static async Task<DatasetHistory> FindAsync(Destination destination, string typed, CancellationToken cancellation)
    {
        var all = await new DatasetRepository(destination.Store).HistoriesAsync(null, destination.Site, cancellation);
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

internal sealed record WithdrawalResult(
    string Dataset,
    string Site,
    string? Subject,
    bool AlreadyWithdrawn,
    [property: JsonIgnore] IReadOnlyList<string> OtherDatasetsWithSubject);
