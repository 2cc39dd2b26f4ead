using Biosweep.Learning.Evaluation;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Studies.Results.Warnings;

/// <summary>Looks for subjects and recordings that weigh on the headline more, or less, than they seem to.</summary>
internal static class ScoreWarnings
{
    public static IEnumerable<Notice> Of(FinishedExperiment experiment, TaskResults task, Cohort cohort)
    {
        if (task.Headline is not { } headline)
        {
            yield break;
        }

        foreach (var one in headline.Dominant)
        {
            yield return new(
                "dominant-subject", Describe(one, task.Classes[one.Class], headline.Scores.Pooled.Confusion, cohort));
        }

        var undetected = (headline.ByRecord?.Records ?? [])
            .Where(record => 2 * record.Confusion.AllMissed > record.Confusion.Total - record.Confusion.AllExtra)
            .Select(record => cohort.NameOf(record.Recording.Site, record.Recording.File))
            .ToList();
        if (undetected.Count > 0)
        {
            yield return new("missed-beats", $"The detector missed most of the beats in {Count(undetected.Count, "recording")} "
                + $"({Few(undetected)}), and they count against the result. Check the channel, the rate and the annotations.");
        }

        var plan = experiment.Plan;
        var untested = plan.Tasks[0].Splits.SelectMany(split => split.Adapt?.ToArray() ?? [])
            .Select(row => plan.Rows[row].Recording)
            .Except(task.Tested.UsedRecordings)
            .Select(index => cohort.NameOf(cohort.Recordings[index].Site, cohort.Recordings[index].File))
            .ToList();
        if (untested.Count > 0)
        {
            yield return new("adapt", $"No beat lies after the seconds of `adapt` in {Count(untested.Count, "test recording")} "
                + $"({Few(untested)}), so all of it trained and none was tested. Lower `adapt`.");
        }
    }

    private static string Describe(DominantSubject one, string name, ConfusionMatrix all, Cohort cohort)
    {
        var (label, others) = (one.Class, one.Others);
        var holds = $"Subject {cohort.NameOf(one.Own.Site, one.Own.Subject)} holds {Whole(one.Own.Confusion.Rows(label))} of the "
            + $"{Count(all.Rows(label), "test row")} of class {name} ({Percent(one.Share)}).";
        return others.Rows(label) == 0
            ? $"{holds} The figures of {name} are that person's alone; test more people who have it."
            : Sentence.Of($"{holds} Without them, the F1 of {name} is {others.F1(label):0.00} in place of {all.F1(label):0.00} "
                + $"(sensitivity {Percent(others.Sensitivity(label))}, precision {Percent(others.Precision(label))}), and "
                + $"balanced accuracy is {Percent(others.BalancedAccuracy)}. Quote both figures.");
    }
}
