using Biosweep.Signals.Features;
using Biosweep.Storage;
using Biosweep.Storage.Sites;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Application.Agent.Answering;

/// <summary>Checks that a request makes sense, before the policy sees it. Whoever can write to the store can make one.</summary>
internal static class RequestCheck
{
    private const int MostNames = 4096;

    /// <summary>A sentence, or null if nothing is wrong.</summary>
    public static string? FaultOf(FeatureRequest request)
    {
        var (asked, own) = (request.Methods, MethodVersions.Current);
        if ((asked.Features, asked.Rows, asked.Detector) != (own.Features, own.Rows, own.Detector))
        {
            return "Its agent and the silos compute features by different versions of the methods. Both need the same biosweep.";
        }

        // The serialiser does not look for nulls inside lists.
        return request.Items.All(item => item is not null && item.Recordings.All(Keys.IsHash) && IsWhole(item.Recipe))
            ? request.Items.SelectMany(item => FeatureRules.Check(item.Recipe.Features)).FirstOrDefault()
            : "The request is malformed.";
    }

    private static bool IsWhole(RowRecipe recipe) =>
        recipe is { PerClass: null or > 0, First: null or > 0, Features: { Signal: not null } features }
        && AreWhole(features.Channels) && features.Channels.All(choice => choice.Name is null != choice.Number is null)
        && AreWhole(features.Sets)
        && (recipe.Symbols ?? []).All(symbols => symbols?.Contains(null) == false)
        && features.Events?.Listed?.Contains(null) != true;

    private static bool AreWhole<T>(IReadOnlyList<T> names) => names.Count <= MostNames && names.All(name => name is not null);
}
