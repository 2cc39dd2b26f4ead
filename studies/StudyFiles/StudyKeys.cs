using Biosweep.Learning.Models;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Every key of a study file but the models' own. The reader and the schema are both made from these.</summary>
internal static class StudyKeys
{
    /// <summary>The word that turns an optional step off.</summary>
    public const string None = "none";

    private const double LongestTime = 1e7;
    private const int MostRows = 10_000_000;

    public static IReadOnlyList<Parameter> Study { get; } =
    [
        new("name", "What results and reports call the study; by default the file's name."),
        new("data", "Where the recordings come from: any number of uploaded datasets and local manifests."),
        new("signal", "How each channel is prepared."),
        new("beats", "If present, even as {}, each heartbeat is a row and its annotation symbol is its label."),
        new("features", "The feature sets to sweep. A + joins sets into one choice."),
        new("classes", "The labels to tell apart, or a map from each class to its labels; by default every label, sorted."),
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
        new("seed", "The whole number from which every random choice derives; by default 1."),
        new("models", "The models to sweep. A list of values is swept, and the last key varies fastest."),
    ];

    public static IReadOnlyList<Parameter> Source { get; } =
    [
        new("dataset", "An uploaded dataset, from every site that has it."),
        new("recordings", "A manifest, relative to this file."),
        new("site", "For a manifest with no site column, its site; for a dataset, the only site to use."),
        new("where", "For each named column of the manifest, the values that keep a recording."),
        new("channels", "Names, or numbers from 1. Overrides signal.channels."),
    ];

    public static IReadOnlyList<Parameter> Signal { get; } =
    [
        new("channels", "Names, or numbers from 1; by default channel 1."),
        new("start", "Seconds to skip at the start.") { Range = (0, LongestTime) },
        Seconds("duration", "Seconds to keep at the most."),
        new("band", "The band-pass filter's edges in Hz, or none; by default [10, 500], and [0.5, 40] for beats."),
        Hertz("notch", "The mains frequency to remove, in Hz."),
        Hertz("resample", "The rate to resample to, in Hz; for beats 256 by default."),
        Seconds("window", "Seconds in a window. Each whole window gives a row."),
        Seconds("step", "Seconds from one window's start to the next; by default the window's length."),
    ];

    public static IReadOnlyList<Parameter> Beats { get; } =
    [
        Whole("before", "Samples before the beat, after resampling; by default 64.", 1, 4096),
        Whole("after", "Samples from the beat on, after resampling; by default 64.", 1, 4096),
        Whole("per_class", "The most beats of one class that one recording gives.", 1, MostRows) with { Words = [None] },
    ];

    public static IReadOnlyList<Parameter> Split { get; } =
    [
        new("by", "The manifest column whose values are left out in turn: site, subject or any other."),
        new("test", "With by, the values to test on, in one split. With within, how many rows of each class test."),
        Whole("folds", "Deals the column's values into so many folds that balance the classes.", 2, 1000),
        new("shared_subjects", "Lets a subject lie on both sides of a split, which inflates the result."),
        new("within", "Makes each recording a split of its own, which is patient-specific by design.") { Words = ["recording"] },
        Whole("train", "With within, how many of each class's first rows train.", 1, MostRows),
    ];

    private static Parameter Seconds(string name, string summary) =>
        new(name, summary) { Range = (0.001, LongestTime), Words = [None] };

    private static Parameter Hertz(string name, string summary) =>
        new(name, summary) { Range = (1, StudyLimits.HighestFrequency), Words = [None] };

    private static Parameter Whole(string name, string summary, int min, int max) =>
        new(name, summary) { Range = (min, max), WholeNumber = true };
}
