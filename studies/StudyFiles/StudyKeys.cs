using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Every key of a study file but the models' own. The reader and the schema are both made from these.</summary>
internal static class StudyKeys
{
    /// <summary>The word that turns an optional step off.</summary>
    public const string None = "none";

    public const string Detected = "detected";

    public const string Jackknife = "jackknife";

    public const string Percentile = "percentile";

    private const double LongestTime = 1e7;
    private const int MostRows = 10_000_000;

    public static IReadOnlyList<Parameter> Study { get; } =
    [
        new("name", "What results and reports call the study; by default the file's name."),
        new("data", "Where the recordings come from: any number of uploaded datasets and local manifests."),
        new("signal", "How each channel is prepared."),
        new("beats", "If present, even as {}, each heartbeat is a row and its annotation symbol is its label."),
        new("events", "Labels that change in time. Rows are cut inside the events, and have their labels."),
        new("features", "The feature sets to sweep. A + joins sets into one choice, set.name picks one feature, and "
            + "column.name is a column of the manifest."),
        new("tables", "Your own features: a name for each CSV or Parquet table, which 'features' then takes as a set."),
        new("classes", "The labels to tell apart, or a map from each class to its labels; by default every label, sorted."),
        new("normalise", "Standardises each feature within the rows that agree in these columns, such as [subject, session]."),
        Whole(
            "smooth", "Each window takes the vote of so many of its recording's last windows.", 1, 1000) with { Words = [None] },
        new("pairwise", "Whether to add a task for each pair of classes."),
        new("screen", "Keeps the features that differ between classes at this level, on each training set alone.")
        {
            Range = (1e-9, 1), Words = [None],
        },
        new("split", "How rows are divided into training and test rows; by default five folds of subjects."),
        new("select", "Whether inner folds choose a trial for each split, which gives the one honest headline.")
        {
            Words = ["nested", None],
        },
        new("metric", "What selection and the headline go by; by default balanced_accuracy.")
        {
            Words = [.. Metric.All.Select(metric => metric.Name)],
        },
        new("intervals", "How intervals are made; by default jackknife. Percentile intervals run narrow with few subjects.")
        {
            Words = [Jackknife, Percentile],
        },
        new("calibrate", "Whether to turn scores into probabilities, by a curve fitted on inner folds of the training rows."),
        new("threshold", "For two classes: the sensitivity or specificity to reach on inner folds of the training rows."),
        Whole("permutations", "How many times to repeat the study with shuffled labels, for a p value.", 1, 10_000) with
        {
            Words = [None],
        },
        new("groups", "Columns of the manifest by whose values the headline is also given, such as [sex, age]."),
        new("seed", "The whole number from which every random choice derives; by default 1."),
        new("models", "The models to sweep. A list of values is swept, and the last key varies fastest."),
    ];

    public static IReadOnlyList<Parameter> Source { get; } =
    [
        new("dataset", "An uploaded dataset, from every site that has it."),
        new("recordings", "A manifest, relative to this file."),
        new("site", "For a manifest with no site column, its site; for a dataset, the only site to use."),
        Whole("version", "The dataset's version, or a map from each site to its version; by default the latest.", 1, 999_999)
            with { TakesMap = true },
        new("as_of", "An experiment's id. The dataset is used with the sites and versions that it had there."),
        new("subjects", "A table with a row for each subject, relative to this file. Its columns join the manifest's."),
        new("where", "For each named column of the manifest, the values that keep a recording."),
        new("channels", "Names, numbers from 1, or all. Overrides signal.channels."),
    ];

    public static IReadOnlyList<Parameter> Signal { get; } =
    [
        new("channels", "Names, numbers from 1, or all; by default channel 1. A list of such lists is swept."),
        new("start", "Seconds to skip at the start.") { Range = (0, LongestTime) },
        Seconds("duration", "Seconds to keep at the most."),
        new("band",
            "The band-pass filter's edges in Hz, or none; by default [10, 500], and [0.5, 40] for ECG sets. "
            + "A list of bands is swept."),
        Hertz("notch", "The mains frequency to remove, in Hz."),
        Whole("harmonics", "How many multiples of the notch to remove: 3 takes 50, 100 and 150 Hz.", 1, 100),
        new("causal", "Whether filters run forwards only, as a device's must."),
        Hertz("resample", "The rate to resample to, in Hz; for beats 256 by default. A list is swept."),
        Seconds("window", "Seconds in a window. Each whole window gives a row. A list is swept."),
        Seconds("step", "Seconds from one window's start to the next; by default the window's length."),
    ];

    public static IReadOnlyList<Parameter> Beats { get; } =
    [
        Whole("before", "Samples before the beat, after resampling; by default 64.", 1, 4096),
        Whole("after", "Samples from the beat on, after resampling; by default 64.", 1, 4096),
        Whole("per_class", "The most beats of one class that one recording gives.", 1, MostRows) with { Words = [None] },
        new("from", "With detected, rows are the detector's beats, and those that it misses or adds count against the result.")
        {
            Words = ["annotations", Detected],
        },
        Seconds("adapt", "Seconds at the start of each test recording that train as well. The result is patient-adapted."),
    ];

    public static IReadOnlyList<Parameter> Events { get; } =
    [
        new("channel", "The channel that holds the labels, by name or number. Each run of equal values is an event."),
        new("from", "The file's markers (annotations), an ECG's rhythm notes, or the manifest's start_s and end_s.")
        {
            Words = ["annotations", "rhythm", "manifest"],
        },
        new("trim", "Seconds that come off each end of an event.") { Range = (0, LongestTime) },
    ];

    public static IReadOnlyList<Parameter> Split { get; } =
    [
        new("per", "Fits a model for each subject: the rest of the rule applies within their rows.") { Words = [Column.Subject] },
        new("by",
            "The manifest column whose values are left out in turn: site, subject or any other; with events, occurrence too."),
        new("test", "With by, the values to test on, in one split. With within, how many rows of each class test."),
        Whole("folds", "Deals the column's values into so many folds that balance the classes.", 2, 1000),
        new("shared_subjects", "Lets a subject lie on both sides of a split, which inflates the result."),
        new("within", "Makes each recording a split of its own, which is patient-specific by design.") { Words = ["recording"] },
        Whole("train", "With within, how many of each class's first rows train.", 1, MostRows),
    ];

    public static IReadOnlyList<Parameter> Threshold { get; } =
    [
        new("sensitivity", "The share of the positive class's rows to give that class, such as 0.9.") { Range = (0.01, 1) },
        new("specificity", "In place of that, the share of the other rows not to give it.") { Range = (0.01, 1) },
        new("class", "The positive class; by default the second."),
    ];

    private static Parameter Seconds(string name, string summary) =>
        new(name, summary) { Range = (0.001, LongestTime), Words = [None] };

    private static Parameter Hertz(string name, string summary) =>
        new(name, summary) { Range = (1, StudyLimits.HighestFrequency), Words = [None] };

    private static Parameter Whole(string name, string summary, int min, int max) =>
        new(name, summary) { Range = (min, max), WholeNumber = true };
}
