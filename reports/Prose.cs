using System.Globalization;
using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports;

/// <summary>Words and numbers as the report prints them.</summary>
internal static class Prose
{
    /// <summary>Arbitrary units, as papers call those of a signal with no calibration.</summary>
    public const string UnknownUnit = "a.u.";

    public static string List(IEnumerable<string> items) => Wording.Few(items, int.MaxValue - 1);

    /// <summary>Such as <c>a, b or c</c>.</summary>
    public static string Either(IEnumerable<string> items) =>
        items.Distinct().ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} or {last}" : items.First();

    public static string Plain(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>A difference between two shares, such as <c>2.5 percentage points</c>.</summary>
    public static string Points(double difference) => $"{Plain(Math.Round(100 * Math.Abs(difference), 1))} percentage points";

    /// <summary>Channels' names, with each long run of numbered ones as its ends: <c>emg1 to emg8</c>.</summary>
    public static string Channels(IEnumerable<string> names)
    {
        const int LongestSpeltOut = 4;
        var runs = new List<List<string>>();
        foreach (var name in names)
        {
            if (runs is not [.., [.., var last]] || !Follows(last, name))
            {
                runs.Add([]);
            }

            runs[^1].Add(name);
        }

        return List(runs.SelectMany(run => run.Count > LongestSpeltOut ? [$"{run[0]} to {run[^1]}"] : run));

        static bool Follows(string last, string name) => Numbered(last) is (var stem, { } number)
            && Numbered(name) == (stem, number + 1);

        static (string Stem, int? Number) Numbered(string name)
        {
            var stem = name.AsSpan().TrimEnd("0123456789").ToString();
            return (stem, int.TryParse(name.AsSpan(stem.Length), CultureInfo.InvariantCulture, out var number) ? number : null);
        }
    }

    public static string Range(Interval? interval) => interval is null ? "-" : NumberText.Percent(interval).Replace('-', '–');

    public static string AreaRange(Interval? interval) => interval is null ? "-" : NumberText.Area(interval).Replace('-', '–');

    /// <summary>Such as <c>61.2% (55.0–67.1%)</c>.</summary>
    public static string WithRange(double? fraction, Interval? interval) =>
        NumberText.Percent(fraction) + (interval is null ? "" : $" ({Range(interval)})");

    public static string Range(Metric metric, Interval? interval) => metric.IsArea ? AreaRange(interval) : Range(interval);

    /// <summary>A score's metric, with its interval if it has one.</summary>
    public static string WithRange(Metric metric, Score? score) =>
        metric.Text(score) + (score is not null && metric.IntervalOf(score) is { } range ? $" ({Range(metric, range)})" : "");

    public static string P(double p) =>
        p < 0.001 ? "< 0.001" : p.ToString(p < 0.1 ? "0.000" : "0.00", CultureInfo.InvariantCulture);

    public static Cell PCell(double? p, double level) =>
        p is { } value ? new Cell(P(value), value.ToString("0.##e0", CultureInfo.InvariantCulture), value < level) : "-";

    /// <summary>What a task's headline is, with its labels. Every caption has it, since a figure may travel alone.</summary>
    public static string Standing(ExperimentResults results, TaskResults task) =>
        (!task.BestIsOptimistic ? "the only trial"
            : task.Headline!.Nested ? "the selected result"
            : $"the best trial, #{task.Best!.Number} (optimistic: picked on the test rows)")
        + Labels(results);

    /// <summary>The labels that qualify every score of the study, each after a comma.</summary>
    public static string Labels(ExperimentResults results) =>
        string.Concat(Caveats.Labels(results.Experiment.Submission.Study).Select(label => $", {label}"));

    /// <summary>The same for figures of trials' own scores.</summary>
    public static string OwnScores(ExperimentResults results) =>
        $"These are the trials' own scores on the test rows{Labels(results)}, so the highest is optimistic.";

    public static string NameOf(TaskResults task) => string.Join(" against ", task.Classes);
}
