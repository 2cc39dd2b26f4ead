using System.Text.Json.Serialization;
using Biosweep.Learning.Evaluation;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Studies;
using Biosweep.Studies.Planning;

namespace Biosweep.Application.Exporting;

/// <summary>All that an exported model says of itself. It names no subject, file or site.</summary>
/// <param name="Versions">What made it.</param>
/// <param name="Experiment">The id of the experiment that it came from.</param>
/// <param name="Task">The task's number, from 1.</param>
/// <param name="TrialNumber">The trial's number, from 1.</param>
/// <param name="Trial">The features, the model and its parameters.</param>
/// <param name="Classes">In the order of the scores.</param>
/// <param name="Input">How a recording becomes rows.</param>
/// <param name="Trained">How much it learned from.</param>
/// <param name="Estimate">How well it may be expected to do.</param>
internal sealed record ModelCard(
    CardVersions Versions,
    string Experiment,
    int Task,
    int TrialNumber,
    Trial Trial,
    IReadOnlyList<string> Classes,
    ModelInput Input,
    TrainingSize Trained,
    Estimate Estimate)
{
    /// <summary>Whether its scores are probabilities.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Calibrated { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public CardThreshold? Threshold { get; init; }

    public FeatureRecipe RecipeFor(IReadOnlyList<ChannelChoice> channels) =>
        new(channels, Input.Signal, Study.SetsOf(Trial.Features), Input.Beats)
        {
            Events = Input.Events,
            DetectBeats = Input.DetectBeats,
        };

    /// <summary>
    /// The beat symbol that stands for each class, or null unless the classes are kinds of beat. A model of the first release
    /// does not say, and is judged by its classes' names.
    /// </summary>
    public IReadOnlyList<string>? BeatSymbols() => Input.Symbols switch
    {
        null when Input.Beats is not null && Classes.All(WfdbAnnotationWriter.IsBeatSymbol) => Classes,
        null or [] => null,
        var symbols => symbols,
    };
}

/// <summary>A row gets this class from this share of the two scores up, which met the goal's target on inner folds.</summary>
internal sealed record CardThreshold(string Class, double Level, string Goal, double Target);

internal sealed record CardVersions(string Biosweep, int Features, int Model);

internal sealed record TrainingSize(int Rows, int Recordings, int Subjects);

/// <summary>What the training recordings were like, and how they were prepared.</summary>
/// <param name="Choices">Each way in which the study's sources picked their channels.</param>
/// <param name="Channels">What stood in each place of such a choice.</param>
/// <param name="Signal">The preparation.</param>
/// <param name="Beats">If given, rows are heartbeats.</param>
/// <param name="ShortestSeconds">The shortest training recording, after cropping.</param>
internal sealed record ModelInput(
    IReadOnlyList<IReadOnlyList<ChannelChoice>> Choices,
    IReadOnlyList<TrainedChannel> Channels,
    SignalRecipe Signal,
    BeatWindow? Beats,
    double ShortestSeconds)
{
    /// <summary>Where a row is a whole event: where a file's events come from. Windows are taken throughout a file.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public EventRule? Events { get; init; }

    /// <inheritdoc cref="Study.DetectBeats"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool DetectBeats { get; init; }

    /// <summary>Where rows are beats: a symbol of each class, or none if beats had their recordings' labels.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string>? Symbols { get; init; }

    /// <summary>If given, features are standardised over a sample of the new person.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Normalising? Normalise { get; init; }

    /// <inheritdoc cref="Study.Smooth"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? Smooth { get; init; }

    [JsonIgnore]
    public RowDefinition Rows => new(RowDefinition.KindOf(Signal, Beats, Events), LabelSource.Manifest);
}

/// <summary>The groups of rows within which training features were standardised.</summary>
/// <param name="Columns">What a group's rows agreed in.</param>
/// <param name="FewestRows">The rows of the smallest group.</param>
/// <param name="FewestRecordings">The fewest recordings that a group came from.</param>
internal sealed record Normalising(IReadOnlyList<string> Columns, int FewestRows, int FewestRecordings);

/// <summary>One of the model's channels.</summary>
/// <param name="Rate">The rate at which its features were computed.</param>
/// <param name="LowestRate">The rate of the slowest training file, which limits the frequencies learned from.</param>
/// <param name="Units">The units that it came in, after conversion; null stands for an unknown one.</param>
/// <param name="NeedsUnit">Whether the model uses a feature of it that depends on the unit.</param>
internal sealed record TrainedChannel(double Rate, double LowestRate, IReadOnlyList<string?> Units, bool NeedsUnit)
{
    /// <summary>What the training files called it; null if they did not, and in the first release's models.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string>? Names { get; init; }
}

/// <summary>The experiment's cross-validated figure for the model.</summary>
/// <param name="Kind"><see cref="Selected"/>, <see cref="OnlyTrial"/> or <see cref="Optimistic"/>.</param>
/// <param name="BalancedAccuracy">As a fraction.</param>
/// <param name="Interval">Its 95% interval, where the results give one.</param>
/// <param name="PatientSpecific">Whether it was tested on the recordings that it was trained on.</param>
internal sealed record Estimate(string Kind, double? BalancedAccuracy, Interval? Interval, bool PatientSpecific)
{
    public const string Selected = "selected";
    public const string OnlyTrial = "only trial";
    public const string Optimistic = "optimistic";

    /// <summary>Sentences on what the figure means, where the study has <see cref="Studies.Results.Caveats"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string>? Caveats { get; init; }

    /// <summary>The study's own metric, where that is not balanced accuracy.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public MetricEstimate? Metric { get; init; }
}

internal sealed record MetricEstimate(string Name, double? Value, Interval? Interval);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ModelCard))]
internal sealed partial class ModelJson : JsonSerializerContext;
