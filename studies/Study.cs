using System.Text.Json.Serialization;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;

namespace Biosweep.Studies;

/// <summary>A study file with every default filled in.</summary>
internal sealed record Study
{
    public required string Name { get; init; }

    public required IReadOnlyList<DataSource> Data { get; init; }

    /// <summary>How the signal is prepared; with <see cref="Sweep"/>, in its first variant.</summary>
    public required SignalRecipe Signal { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public SignalSweep? Sweep { get; init; }

    /// <summary>If given, rows are cut inside events, and have their labels.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public EventRule? Events { get; init; }

    /// <summary>The samples around each beat, if rows are beats.</summary>
    public BeatWindow? Beats { get; init; }

    /// <summary>The most beats of one class that one recording gives.</summary>
    public int? BeatsPerClass { get; init; }

    /// <summary>Whether beats are detected even where they are annotated.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool DetectBeats { get; init; }

    /// <summary>So many seconds at the start of each test recording train, and the rest is tested.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? Adapt { get; init; }

    /// <summary>The alternatives to sweep, each one set or several joined by <c>+</c>.</summary>
    public required IReadOnlyList<string> Features { get; init; }

    /// <summary>
    /// The paths of the researcher's own tables of features, by the names that <see cref="Features"/> has for them.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyDictionary<string, string>? Tables { get; init; }

    /// <summary>The columns by whose values the headline is also given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string>? Groups { get; init; }

    /// <summary>Null makes every label a class, in sorted order.</summary>
    public IReadOnlyList<StudyClass>? Classes { get; init; }

    /// <summary>The columns whose values make the groups of rows within which each feature is standardised.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string>? Normalise { get; init; }

    /// <summary>Each window takes the vote of so many of its recording's last.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? Smooth { get; init; }

    public bool Pairwise { get; init; }

    /// <summary>The significance level at which features are screened on each training set.</summary>
    public double? Screen { get; init; }

    public required SplitRule Split { get; init; }

    /// <summary>Whether inner folds choose a trial for each split.</summary>
    public required bool Nested { get; init; }

    /// <summary>Null for balanced accuracy.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? MetricName { get; init; }

    /// <summary>If not, they are percentile intervals, as in every stored study that does not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool JackknifeIntervals { get; init; }

    /// <summary>Whether scores are turned into probabilities.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Calibrate { get; init; }

    /// <summary>If given, a threshold decides between two classes, in place of the higher score.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ThresholdRule? Threshold { get; init; }

    /// <summary>How many times the whole study is repeated with shuffled labels.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? Permutations { get; init; }

    public required long Seed { get; init; }

    public required IReadOnlyList<ModelGrid> Models { get; init; }

    /// <summary>
    /// Whether beats take their classes from their symbols. That is settled when the study meets its data, and is stored as the
    /// absence of the recordings' own labels.
    /// </summary>
    [JsonIgnore]
    public bool BySymbol { get; init; }

    [JsonIgnore]
    public RowDefinition Rows => new(
        this.ReadsSignals ? RowDefinition.KindOf(Signal, Beats, Events) : RowKind.Row,
        Events is not null ? LabelSource.Events : BySymbol ? LabelSource.BeatSymbols : LabelSource.Manifest);

    /// <summary>Whether detected beats are set against annotated ones, so that some may be missed and some extra.</summary>
    [JsonIgnore]
    public bool ScoresDetection => DetectBeats && BySymbol;

    /// <summary>What selection and the headline go by.</summary>
    [JsonIgnore]
    public Metric Metric => Metric.Find(MetricName) ?? Metric.BalancedAccuracy;

    [JsonIgnore]
    public Criterion Criterion => new(Metric, Calibrate, Threshold?.GoalAmong(KnownClasses));

    /// <summary>The number of ways in which the signal is prepared.</summary>
    [JsonIgnore]
    public int Variants => Sweep?.Variants.Count ?? 1;

    /// <summary>Whether there are inner folds to fit.</summary>
    [JsonIgnore]
    public bool HasInnerFolds => Selects || HasScoreSteps;

    [JsonIgnore]
    public bool HasScoreSteps => Calibrate || Threshold is not null;

    /// <summary>Whether inner folds choose among trials: a lone one needs no choosing.</summary>
    [JsonIgnore]
    public bool Selects => Nested && Variants * Features.Count * Models.Sum(grid => grid.Points.Count) > 1;

    /// <summary>Whether models are tested on the people that they learned from, by design.</summary>
    [JsonIgnore]
    public bool PatientSpecific => Split.Within is not null || Split.Per is not null;

    /// <summary>Every set that is computed from the signal for some alternative, in sorted order.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Sets =>
        [.. Features.SelectMany(SetsOf).Where(set => !this.IsOwn(set)).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>Whether some set describes each row as a strip of ECG, by the beats within it.</summary>
    [JsonIgnore]
    public bool DescribesStrips => Sets.Any(set => FeatureSets.Find(set)?.DescribesStrips == true);

    /// <summary>The classes of a submitted study, which the client has filled in from the labels.</summary>
    [JsonIgnore]
    public IReadOnlyList<StudyClass> KnownClasses =>
        Classes ?? throw new InvalidOperationException("The study's classes are not resolved.");

    public static string[] SetsOf(string features) => features.Split('+');

    /// <summary>The index of the class that holds a label or beat symbol, or −1.</summary>
    public int ClassOf(string label)
    {
        var index = KnownClasses.Count - 1;
        while (index >= 0 && !KnownClasses[index].Labels.Contains(label))
        {
            index--;
        }

        return index;
    }

    /// <summary>The study with the signal and channels of one variant.</summary>
    public Study For(int variant) => Sweep?.Variants[variant] is not { } own ? this : this with
    {
        Signal = own.Signal,
        Data = [.. Data.Select(source => source with { Channels = own.Channels ?? source.Channels })],
    };
}

/// <summary>A class, and the manifest labels or beat symbols that belong to it.</summary>
internal sealed record StudyClass(string Name, IReadOnlyList<string> Labels);

/// <summary>One entry of <c>models</c>, its lists multiplied out with the last key varying fastest.</summary>
internal sealed record ModelGrid(string Model, IReadOnlyList<GridPoint> Points);
