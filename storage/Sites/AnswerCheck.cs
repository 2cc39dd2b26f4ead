using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Kernels;
using Biosweep.Signals.Features;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Sites;

/// <summary>
/// Checks that what a site sent has the form that its recipe gives. Whether the values are true cannot be told without the
/// signal.
/// </summary>
internal static class AnswerCheck
{
    private const int LongestText = 2000;

    /// <summary>Finishes the sentence "The answer …", or is null if nothing is wrong.</summary>
    public static string? FaultOf(RecordingRows rows, RowRecipe recipe)
    {
        var (features, count) = (recipe.Features, rows.Origins.Length);
        if (rows.Fault is { } fault)
        {
            return IsText(fault) && count + rows.Classes.Length + rows.Blocks.Count == 0 ? null : "has both rows and a fault";
        }

        var sizes = features.Sets.Select(set => (count, FeatureSets.Find(set)!.Width(features.Channels.Count, features.Beats)));
        var isOneRow = features is { Beats: null, Events: null, Signal.Window: null };
        return rows.Classes.Length != count || (isOneRow && count != 1) || (count == 0 && recipe.Symbols is null)
                || !rows.Blocks.Select(block => (block.Rows, block.Columns)).SequenceEqual(sizes)
                ? "does not have the rows and columns that were asked for"
            : !rows.Blocks.All(block => Elementwise.IndexBeyond(block.Values, double.MaxValue) < 0)
                ? "has values that are not finite"
            : !HasKnownClasses(rows, recipe) ? "has rows of no class of the study"
            : !ArePlaces(rows.Origins) ? "has rows that are not in order of time"
            : rows.Dropped < 0 || !Describes(rows.Facts, features.Channels.Count) ? "does not describe its recording"
            : null;
    }

    // Only a detected beat that matches no annotation has no class.
    private static bool HasKnownClasses(RecordingRows rows, RowRecipe recipe) => rows.Classes.Zip(rows.Origins).All(row =>
        recipe.Symbols is not { } symbols ? row.First == 0
        : row.First == ConfusionMatrix.NoClass ? recipe.Features.Beats is not null && row.Second.Symbol is null
        : symbols.ElementAtOrDefault(row.First)?.Contains(row.Second.Symbol) == true);

    private static bool ArePlaces(RowOrigin[] origins) =>
        Array.TrueForAll(origins, row =>
            double.IsFinite(row.Seconds) && row is { Sample: >= MissedBeats.NoSample, Occurrence: >= 0 })
        && origins.Zip(origins.Skip(1)).All(pair => pair.First.Seconds <= pair.Second.Seconds);

    private static bool Describes(SignalFacts facts, int channels) =>
        facts is { Rate: > 0, ShortEvents: >= 0, FlatChannels: >= 0, Fingerprint.Length: 32, Quality: not null }
        && double.IsFinite(facts.Rate + facts.Seconds)
        && facts.Rates?.Count == channels && facts.Rates.All(rate => rate > 0 && double.IsFinite(rate))
        && facts.Units?.Count == channels && (facts.Names?.Count ?? channels) == channels
        && facts.Units.Concat(facts.Names ?? []).All(text => text is null || IsText(text))
        && facts.Quality.All(flaw => IsText(flaw?.Kind) && IsText(flaw!.Message));

    private static bool IsText(string? text) => text?.Length <= LongestText;
}
