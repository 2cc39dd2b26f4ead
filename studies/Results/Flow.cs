using System.Text.RegularExpressions;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Results;

/// <summary>What became of the recordings that a study's sources list.</summary>
/// <param name="Listed">All of them.</param>
/// <param name="SetAside">Those that were never meant for the study, by reason.</param>
/// <param name="Excluded">Those that were, but could not be used, by reason.</param>
/// <param name="Used">The rest.</param>
/// <param name="Tested">The part of it that was tested, in the task of all the classes.</param>
internal sealed partial record Flow(
    int Listed, IReadOnlyList<Loss> SetAside, IReadOnlyList<Loss> Excluded, DataSize Used, DataSize Tested)
{
    private const int MostReasons = 6;

    public static Flow Of(ExperimentResults results)
    {
        var (submission, plan) = (results.Experiment.Submission, results.Experiment.Plan);
        var aside = submission.SetAside
            ?? new(0, 0, submission.Recordings.Count + submission.Excluded.Count - plan.Recordings.Count - plan.Excluded.Count);
        List<Loss> setAside =
        [
            new("Not chosen by the study's conditions", aside.Unselected),
            new("Of subjects who were withdrawn", aside.Withdrawn),
            new("With a label in no class", aside.Unclassed),
        ];
        setAside.RemoveAll(loss => loss.Recordings == 0);
        var excluded = plan.Excluded.CountBy(KindOf).Select(kind => new Loss(kind.Key, kind.Value))
            .OrderByDescending(loss => loss.Recordings).ToList();
        if (excluded.Count > MostReasons)
        {
            excluded = [.. excluded[..(MostReasons - 1)], new(
                "Other reasons", excluded[(MostReasons - 1)..].Sum(loss => loss.Recordings))];
        }

        var listed = setAside.Sum(loss => loss.Recordings) + plan.Excluded.Count + results.Size.Recordings;
        return new(listed, setAside, excluded, results.Size, results.Tasks[0].Tested.Size);
    }

    // A reason's first clause says what is wrong, and its numbers and the rest are the recording's own.
    private static string KindOf(Exclusion exclusion) => Number().Replace(FirstClause().Match(exclusion.Reason).Value, "N");

    [GeneratedRegex(@"^.*?(?=[.:;](\s|$)|$)")]
    private static partial Regex FirstClause();

    [GeneratedRegex(@"\b[0-9]+([.,][0-9]+)*\b")]
    private static partial Regex Number();
}

/// <summary>So many recordings that were left out for one reason.</summary>
internal sealed record Loss(string Reason, int Recordings);
