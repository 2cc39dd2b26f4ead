using System.Globalization;
using Biosweep.Learning.Statistics;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Results.Warnings;

/// <summary>
/// Finds what predicts the class without any feature of the signal, and so might be what a model really learnt.
/// </summary>
internal static class Confounds
{
    /// <summary>
    /// The chance of a false alarm for each of site, rate, duration and unit, and for all the manifest's columns together.
    /// </summary>
    private const double Level = 0.01;

    /// <summary>
    /// Numbers with no more distinct values than this are codes, such as a device's, whose order means nothing.
    /// </summary>
    private const int MostCodes = 5;

    /// <summary>Lengths within this ratio of each other differ only by rounding.</summary>
    private const double SameLength = 1.02;

    public static List<Notice> Find(FinishedExperiment experiment, Cohort cohort)
    {
        var (found, used) = (new List<Notice>(), cohort.Used);
        if (experiment.Submission.Study.Split.Within is not null || used.Count == 0)
        {
            // Each model sees one recording, in which none of these things varies.
            return found;
        }

        var sites = Categories(cohort, recording => cohort.Recordings[recording.Index].Site);
        var rates = Categories(cohort, recording => recording.Facts.Rate.ToString("G4", CultureInfo.InvariantCulture));
        var units = Categories(cohort, recording => string.Join('\n', recording.Facts.Units.Select(unit => unit ?? "?")));
        Test(new("The site", sites, IsCategory: true), Level,
            "A model may be recognising the site's equipment. Record every class at every site, or study each site alone.");
        Test(new("The sampling rate", rates, IsCategory: true), Level,
            "Resampling does not hide the device. Record every class alike, or narrow `band` to what all devices pass.");
        Test(new("The recording's duration", Durations(cohort), IsCategory: false), Level,
            "Many features change with length. Set `duration` under `signal` to crop every recording to the same length.");
        Test(new("The unit", units, IsCategory: true), Level,
            "A model may be recognising the device or its export. Record and export every class in the same way.");

        // The rate has been tested already, and folds are the researcher's own device.
        var columns = used.SelectMany(recording => cohort.Recordings[recording.Index].Columns.Keys).Distinct()
            .Where(name => name is not (Column.Rate or "fold" or "folds")).Order(StringComparer.Ordinal)
            .Select(name => OfColumn(cohort, name)).Where(column => Varies(column.Values)).ToList();
        foreach (var column in columns)
        {
            Test(column, Level / columns.Count,
                "Unless it only restates the label, a model may be learning it instead. Balance it between the classes, "
                + "or hold it fixed with `where`.");
        }

        return found;

        void Test(Variable variable, double level, string advice)
        {
            if (Varies(variable.Values) && Association.Find(variable.Values, variable.IsCategory, level) is { } link)
            {
                var classes = experiment.Plan.Classes;
                var contrast = classes.Count == 2
                    ? $"{classes[0]} from {classes[1]}"
                    : $"{classes[link.Class]} from the other classes";
                found.Add(new("confound", Sentence.Of(
                    $"{variable.Name} alone tells {contrast} with {100 * link.Accuracy:0}% balanced accuracy (chance is 50%; "
                    + $"p ≤ {Math.Ceiling(link.P * 1000 - 1e-9) / 1000:0.000} over {link.Subjects} subjects). {advice}")));
            }
        }
    }

    private static bool Varies(List<Observation> values) => values.Exists(observation => observation.Value != values[0].Value);

    private static Observation Observe(Cohort cohort, UsedRecording recording, double value) =>
        new(cohort.SubjectOf[recording.Index], value, cohort.RowsOf[recording.Index]);

    private static List<Observation> Durations(Cohort cohort)
    {
        var lengths = cohort.Used.Select(recording => Observe(cohort, recording, recording.Facts.Seconds)).ToList();
        return lengths.Max(length => length.Value) > SameLength * lengths.Min(length => length.Value) ? lengths : [];
    }

    // A blank is unknown, and a value that only one subject has is a name for that subject: neither could carry over to test
    // rows.
    private static List<Observation> Categories(Cohort cohort, Func<UsedRecording, string> valueOf)
    {
        var observations = new List<Observation>();
        foreach (var category in cohort.Used.GroupBy(valueOf))
        {
            var (number, subject) = (observations.Count, cohort.SubjectOf[category.First().Index]);
            if (category.Key.Length > 0 && category.Any(recording => cohort.SubjectOf[recording.Index] != subject))
            {
                observations.AddRange(category.Select(recording => Observe(cohort, recording, number)));
            }
        }

        return observations;
    }

    private static Variable OfColumn(Cohort cohort, string name)
    {
        var numbers = new List<Observation>();
        var (distinct, unread) = (new HashSet<string>(), 0);
        foreach (var recording in cohort.Used.Where(recording => Cell(recording).Length > 0))
        {
            var text = Cell(recording).Replace(',', '.');
            if (NumberText.Parse(text) is { } number)
            {
                numbers.Add(Observe(cohort, recording, number));
                distinct.Add(text);
            }
            else
            {
                unread++;
            }
        }

        // A stray "n/a" does not make a column of ages a column of categories.
        if (unread > numbers.Count || distinct.Count <= MostCodes)
        {
            return new($"The column '{name}'", Categories(cohort, Cell), true);
        }

        var isSerial = Categories(cohort, Cell).Count <= unread && numbers.TrueForAll(number => double.IsInteger(number.Value));
        return new($"The column '{name}'", isSerial && !NamesMeasure(name) ? [] : numbers, false);

        string Cell(UsedRecording recording) => cohort.Recordings[recording.Index].Columns.GetValueOrDefault(name, "");
    }

    // Whole numbers that no two subjects share are serial numbers, often given out class by class; only a name can say otherwise.
    private static bool NamesMeasure(string name) =>
        name.Split(['_', ' ', '-', '(', '.']).Any(word => word is "age" or "weight" or "mass" or "height" or "bmi" or "year");

    private sealed record Variable(string Name, List<Observation> Values, bool IsCategory);
}
