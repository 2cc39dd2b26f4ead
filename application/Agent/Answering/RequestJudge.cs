using Biosweep.Application.Agent.Policy;
using Biosweep.Application.Agent.Watching;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Rows;

namespace Biosweep.Application.Agent.Answering;

/// <summary>Decides on a request as a whole, by the policy, the withdrawals and what was sent before.</summary>
internal sealed class RequestJudge(IStore store, RequestQueue queue, FileIndex index, RequestLog log, string policy)
{
    /// <exception cref="InputException">The policy is wrong.</exception>
    public async Task<Verdict> JudgeAsync(FeatureRequest request, CancellationToken cancellation)
    {
        if (RequestCheck.FaultOf(request) is { } malformed)
        {
            return new(malformed, []);
        }

        var (names, files) = (await PublishedAsync(cancellation), index.ByHash());
        List<AskedRecording> asked =
        [
            .. from item in request.Items
               from hash in item.Recordings
               group item.Recipe by hash into own
               select new AskedRecording(own.Key, names[own.Key].FirstOrDefault(), [.. files[own.Key]], [.. own]),
        ];
        var (rules, areEcgs) = (PolicyFile.Read(policy), index.IsOfEcgs);
        return new(asked.Select(one => Decline(one, rules, areEcgs)).FirstOrDefault(reason => reason is not null), asked);
    }

    /// <summary>The file names in the last version, less what was withdrawn since, by hash.</summary>
    private async Task<ILookup<string, string>> PublishedAsync(CancellationToken cancellation)
    {
        var repository = new DatasetRepository(store);
        var history = await repository.HistoryAsync(queue.Dataset, queue.Site, cancellation);
        return ((await repository.TryReadAsync(history.Latest, cancellation))?.Manifest.Entries ?? [])
            .Where(entry => entry.Content is not null)
            .ToLookup(entry => entry.Content!.Hash, entry => entry.File);
    }

    private string? Decline(AskedRecording asked, SitePolicy rules, bool areEcgs)
    {
        if (asked.Name is null)
        {
            return $"The study uses a recording that was withdrawn or is no longer in {queue.Dataset}. Run the study again.";
        }

        if (asked.Files is not [{ Content: { } content } first, ..])
        {
            return asked.Lost;
        }

        var events = asked.Files.SelectMany(file => file.Events).Distinct();
        var recording = new SiteRecording(asked.Name, content.Kept().Channels, [.. events]) { IsEcg = areEcgs || first.IsEcg };
        var recipes = asked.Recipes.ConvertAll(recipe => recipe.Features);
        return recipes.Select(recipe => rules.Decline(recipe, recording)).FirstOrDefault(reason => reason is not null)
            ?? rules.Decline(log.SentOf(asked.Hash).Concat(recipes), recording);
    }
}

/// <summary>Why a request is declined, if it is, and what it asks for, if it makes sense.</summary>
internal sealed record Verdict(string? Refusal, IReadOnlyList<AskedRecording> Asked);

/// <summary>A recording's name in the dataset, the site's files that held it, and what is asked of it.</summary>
internal sealed record AskedRecording(string Hash, string? Name, List<IndexedFile> Files, List<RowRecipe> Recipes)
{
    public string Lost => $"Its file {Name} is gone or has changed since it was published.";
}
