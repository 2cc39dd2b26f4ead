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

    public static string Plain(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public static string Range(Interval? interval) => interval is null ? "-" : NumberText.Percent(interval).Replace('-', '–');

    public static string AreaRange(Interval? interval) => interval is null ? "-" : NumberText.Area(interval).Replace('-', '–');

    /// <summary>Such as <c>61.2% (55.0–67.1%)</c>.</summary>
    public static string WithRange(double? fraction, Interval? interval) =>
        NumberText.Percent(fraction) + (interval is null ? "" : $" ({Range(interval)})");

    public static string P(double p) =>
        p < 0.001 ? "< 0.001" : p.ToString(p < 0.1 ? "0.000" : "0.00", CultureInfo.InvariantCulture);

    public static Cell PCell(double? p, double level) =>
        p is { } value ? new Cell(P(value), value.ToString("0.##e0", CultureInfo.InvariantCulture), value < level) : "-";

    /// <summary>What a task's headline is, with its labels. Every caption has it, since a figure may travel alone.</summary>
    public static string Standing(ExperimentResults results, TaskResults task) =>
        (!task.BestIsOptimistic ? "the only trial"
            : task.Headline!.Nested ? "the selected result"
            : $"the best trial, #{task.Best!.Number} (optimistic: picked on the test rows)")
        + (results.PatientSpecific ? ", patient-specific" : "");

    /// <summary>The same for figures of trials' own scores.</summary>
    public static string OwnScores(ExperimentResults results) =>
        $"These are the trials' own {(results.PatientSpecific ? "patient-specific " : "")}scores on the test rows, so the "
        + "highest is optimistic.";

    public static string NameOf(TaskResults task) => string.Join(" against ", task.Classes);
}
